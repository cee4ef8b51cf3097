import { fstatSync } from 'node:fs';
import type { Pull } from '../formats/contest-output.ts';
import { type InputFile, STDERR, write } from './files.ts';

const QUIET_MILLISECONDS = 500;
const REFRESH_MILLISECONDS = 100;
const ERASE_LINE = '\r\x1b[K';

/** One line on a terminal that shows how much has been read, once a run has proved long. */
export class Progress {
  private readonly total: number;
  private readonly show: (text: string) => void;
  private due: number;
  private read = 0;
  private shown = false;

  /** `total` is 0 if the size is unknown. */
  constructor(total: number, show: (text: string) => void) {
    this.total = total;
    this.show = show;
    this.due = Date.now() + QUIET_MILLISECONDS;
  }

  advance(bytes: number): void {
    this.read += bytes;
    if (Date.now() < this.due) return;
    this.due = Date.now() + REFRESH_MILLISECONDS;
    const share = this.total > 0 ? ` (${Math.floor((100 * this.read) / this.total)}%)` : '';
    this.show(`${ERASE_LINE}knapsack: ${(this.read / 2 ** 20).toFixed(0)} MiB read${share}`);
    this.shown = true;
  }

  /** Call before anything else is printed. */
  clear(): void {
    if (this.shown) this.show(ERASE_LINE);
    this.shown = false;
  }
}

/** Follows the reading of `file`. It shows only if standard error is a terminal, and the input is not. */
export function trackProgress(file: InputFile): { pull: Pull; progress: Progress } {
  const input = fstatSync(file.descriptor);
  // Asked late, since asking loads a module.
  const show = (text: string): void => {
    if (process.stderr.isTTY && !input.isCharacterDevice()) write(STDERR, text);
  };
  const progress = new Progress(input.isFile() ? input.size : 0, show);
  const pull = (): Uint8Array => {
    const chunk = file.pull();
    progress.advance(chunk.length);
    return chunk;
  };
  return { pull, progress };
}
