import { fstatSync } from 'node:fs';
import { type InputFile, type Pull, STDERR, STDOUT, tell } from './files.ts';

const QUIET_MILLISECONDS = 500;
const REFRESH_MILLISECONDS = 100;
const ERASE_LINE = '\r\x1b[K';

/** One line on a terminal that shows how much has been read, once a run has proved long. */
export class Progress {
  private readonly total: number;
  private readonly show: (text: string) => void;
  private readonly sharesTerminal: boolean;
  private due: number;
  private read = 0;
  private shown = false;

  /** `total` is 0 if the size is unknown. `sharesTerminal` tells whether the answers go to the same terminal. */
  constructor(total: number, sharesTerminal: boolean, show: (text: string) => void) {
    this.total = total;
    this.sharesTerminal = sharesTerminal;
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

  /** Call before answers are written. Wiping the line for answers that go elsewhere would hide it most of the time. */
  makeWay(): void {
    if (this.sharesTerminal) this.clear();
  }

  /** Call before a message is printed, and at the end. */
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
    if (process.stderr.isTTY && !input.isCharacterDevice()) tell(text);
  };
  const sharesTerminal = fstatSync(STDOUT).rdev === fstatSync(STDERR).rdev;
  const progress = new Progress(input.isFile() ? input.size : 0, sharesTerminal, show);
  const pull = (): Uint8Array => {
    const chunk = file.pull();
    progress.advance(chunk.length);
    return chunk;
  };
  return { pull, progress };
}
