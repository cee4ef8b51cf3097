import { chmodSync, fstatSync, openSync, readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { folded, isInputName, juryNames } from '../../formats/test-set/layout.ts';
import { answer } from '../../tasks/answer.ts';
import { UsageError } from '../command.ts';
import { intoFile } from '../io/destination.ts';
import { attempt, FileError, STDOUT } from '../io/files.ts';
import { pass, passToOutput } from '../io/pass.ts';
import type { Progress } from '../io/progress.ts';
import type { Source } from '../io/source.ts';
import { Abandoned, staged } from '../io/staging.ts';

/** `knapsack solve FILE -o PATH`. Returns the exit code. */
export async function solveFile(source: Source, path: string, progress: Progress): Promise<number> {
  const action = `write ${path}`;
  const present = attempt(action, () => statSync(path, { throwIfNoEntry: false }));
  const isPresent = (file: Stats): boolean => file.dev === present?.dev && file.ino === present.ino;
  if (present?.isFile() && isPresent(source.stats)) throw new FileError(action, new Error('it is the input'));
  if (present?.isDirectory())
    throw new FileError(action, new Error('it is a folder; the answers to one file go in a file'));
  if (!present && /\.zip$/i.test(path))
    throw new UsageError('the answers to one file are not a zip; choose another name');
  // Such as /dev/stdout, /dev/null or a pipe, which must not be replaced by a file.
  if (present && (!present.isFile() || isPresent(fstatSync(STDOUT)))) {
    const descriptor = present.isFile() ? STDOUT : attempt(action, () => openSync(path, 'w'));
    return passToOutput(source.chunks, progress, answer, descriptor);
  }

  const real = present && attempt(action, () => realpathSync(path));
  const make = (temporary: string): Promise<number> =>
    intoFile(temporary, action, async (sink) => {
      const ending = await pass(source.chunks, progress, answer, (bytes) => sink(bytes as Uint8Array));
      if (ending === 'rejected') throw new Abandoned(path);
      if (present) chmodSync(temporary, present.mode);
      return ending === 'solved' ? 0 : 1;
    });
  const mayReplace = real && !attempt(action, () => mayBeOfATest(path) || mayBeOfATest(real));
  return mayReplace ? staged(real, 'replace', make) : staged(path, 'keep', make);
}

/** Whether a file is named as an input, or as a jury's answer. */
function mayBeOfATest(path: string): boolean {
  const name = folded(basename(path));
  if (isInputName(name) || /\.(ans|a|zip)(\.gz)?$/.test(name)) return true;
  return readdirSync(dirname(path)).some((other) => isInputName(other) && juryNames(folded(other)).includes(name));
}
