import { openSync, read, readSync, writeSync } from 'node:fs';
import { printable } from '../../formats/wording.ts';

// Plain blocking calls into one buffer: a command has nothing else to do, and streams cost time and memory.

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;
const CHUNK_BYTES = 256 * 1024;

/** A file that cannot be opened, read or written. */
export class FileError extends Error {
  override readonly name = 'FileError';
  readonly code: string | undefined;

  constructor(action: string, cause: unknown) {
    const { code, message } = cause as NodeJS.ErrnoException;
    // Node words it as "ENOENT: no such file or directory, open 'x'".
    super(printable(`cannot ${action}: ${/^\w+: ([^,]+),/.exec(message)?.[1] ?? message}`));
    this.code = code;
  }
}

/** Lends the next bytes of a file, or none at its end. */
export type Pull = () => Uint8Array;

export interface InputFile {
  readonly descriptor: number;
  readonly pull: Pull;
  /** The same without blocking, so that a signal's handler can run meanwhile. */
  pullLater(): Promise<Uint8Array>;
}

/** Opens a path, or standard input for `-`. */
export function openInput(path: string): InputFile {
  const action = `read ${path === '-' ? 'standard input' : path}`;
  const descriptor = path === '-' ? STDIN : patiently(action, () => openSync(path, 'r'));
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  const pull = (): Uint8Array =>
    buffer.subarray(
      0,
      patiently(action, () => readSync(descriptor, buffer)),
    );
  const pullLater = (): Promise<Uint8Array> =>
    new Promise((resolve, reject) =>
      read(descriptor, buffer, 0, buffer.length, null, (error, length) => {
        if (error?.code === 'EAGAIN') setTimeout(() => resolve(pullLater()), 1);
        else if (error && error.code !== 'EOF') reject(new FileError(action, error));
        else resolve(buffer.subarray(0, error ? 0 : length));
      }),
    );
  return { descriptor, pull, pullLater };
}

export function* chunksOf(pull: Pull): Generator<Uint8Array> {
  for (let chunk = pull(); chunk.length > 0; chunk = pull()) yield chunk;
}

export function write(descriptor: number, data: Uint8Array | string): void {
  const bytes = typeof data === 'string' ? Buffer.from(data) : data;
  for (let at = 0; at < bytes.length; ) at += patiently('write the output', () => writeSync(descriptor, bytes, at));
}

/** Writes to standard error if it can. A message that is lost must not change the exit code. */
export function tell(text: string): void {
  try {
    write(STDERR, text);
  } catch {
    // There is nowhere left to say so.
  }
}

export function warn(text: string): void {
  tell(`knapsack: warning: ${text}\n`);
}

/** Writes to standard output, and goes on if its reader has gone, as after `| head`: the exit code is still to come. */
export function printVerdict(text: string): void {
  try {
    write(STDOUT, text);
  } catch (error) {
    if (!(error instanceof FileError && error.code === 'EPIPE')) throw error;
  }
}

export function writeFile(path: string, text: string): void {
  const descriptor = patiently(`write ${path}`, () => openSync(path, 'w'));
  write(descriptor, text);
}

/** Runs calls of `node:fs`, and words their failure as "cannot `action`". */
export function attempt<Result>(action: string, calls: () => Result): Result {
  try {
    return calls();
  } catch (error) {
    throw error instanceof FileError ? error : new FileError(action, error);
  }
}

/** Another process can leave a shared pipe or terminal non-blocking. Then a call has to be tried again. */
function patiently(action: string, call: () => number): number {
  for (;;) {
    try {
      return call();
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // How Windows reports the end of a pipe.
      if (code === 'EOF') return 0;
      if (code !== 'EAGAIN') throw new FileError(action, error);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}
