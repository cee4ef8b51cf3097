import { closeSync, lstatSync, mkdirSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { attempt, FileError, openInput } from './files.ts';
import { cleaningUpOnSignal } from './signals.ts';

/**
 * What to do if the path is taken. `keep` adds to a folder, and accepts a file that has the very bytes
 * that would be written, so that a command can be run again.
 */
export type IfTaken = 'refuse' | 'keep' | 'replace';

/**
 * Has `make` create a file or a folder under a hidden name, and then moves it to `path`. After an error or a signal
 * nothing is left. A signal is heard only when the event loop turns, so `make` must not block for long.
 */
export async function staged<Result>(
  path: string,
  ifTaken: IfTaken,
  make: (temporary: string) => Promise<Result>,
): Promise<Result> {
  const action = `write ${path}`;
  const target = resolve(path);
  if (ifTaken === 'refuse' && attempt(action, () => isTaken(target))) throw taken(path);
  const isFolder = attempt(action, () => statSync(target, { throwIfNoEntry: false })?.isDirectory());
  // On the target's own file system, where a move is one step.
  const stage = join(isFolder ? target : dirname(target), `.knapsack-${process.pid}-${Date.now()}`);
  const temporary = join(stage, 'new');
  const remove = (): void => rmSync(stage, { recursive: true, force: true });
  const work = async (): Promise<Result> => {
    attempt(action, () => mkdirSync(stage));
    const result = await make(temporary);
    // Ctrl-C also stops the program that feeds a pipe, and then the input seems to have ended well.
    await setImmediate();
    await setImmediate();
    attempt(action, () => {
      const moves = ifTaken === 'replace' ? [[temporary, target]] : movesOf(temporary, path, ifTaken === 'keep');
      for (const [from, to] of moves) renameSync(from, to);
    });
    return result;
  };
  return cleaningUpOnSignal(remove, () => work().finally(() => attempt(action, remove)));
}

/** The moves that put `from` at `to` and change no file. Links are followed only for `to` itself. */
function movesOf(from: string, to: string, keeps: boolean, stat: typeof statSync = statSync): string[][] {
  if (!isTaken(to)) return [[from, to]];
  const [ours, theirs] = [statSync(from), keeps ? stat(to, { throwIfNoEntry: false }) : undefined];
  if (ours.isDirectory() && theirs?.isDirectory()) {
    return readdirSync(from).flatMap((name) => movesOf(join(from, name), join(to, name), keeps, lstatSync));
  }
  if (ours.isFile() && theirs?.isFile() && ours.size === theirs.size && haveSameBytes(from, to)) return [];
  throw taken(to);
}

function isTaken(path: string): boolean {
  return lstatSync(resolve(path), { throwIfNoEntry: false }) !== undefined;
}

function taken(path: string): FileError {
  return new FileError(`write ${path}`, new Error('it exists already; remove it or choose another path'));
}

function haveSameBytes(...paths: [string, string]): boolean {
  const [first, second] = paths.map(openInput);
  try {
    for (let chunk = first.pull(); chunk.length > 0; chunk = first.pull()) {
      if (Buffer.compare(chunk, second.pull()) !== 0) return false;
    }
    return true;
  } finally {
    closeSync(first.descriptor);
    closeSync(second.descriptor);
  }
}

/** For `make` to throw once it has told why there is nothing worth keeping. */
export class Abandoned extends FileError {
  constructor(path: string) {
    super(`write ${path}`, new Error('there are no answers'));
  }
}
