import { InputError } from '../formats/input-error.ts';
import { Reader } from '../formats/reader.ts';
import { chunksOf, openInput, STDOUT, tell, write } from './files.ts';
import { trackProgress } from './progress.ts';

/** More invalid cases than this are only counted on standard error. Each stands in the output. */
const LISTED_ERRORS = 10;

export interface Output {
  write(data: Uint8Array | string): void;
  invalid(error: InputError): void;
}

/** Runs `work` over a file, with progress, warnings and errors on standard error. Returns the exit code. */
export async function runPass(
  path: string,
  work: (reader: Reader, output: Output) => Promise<unknown>,
): Promise<number> {
  const { pull, progress } = trackProgress(openInput(path));
  const reader = new Reader(chunksOf(pull));
  const errors: string[] = [];
  let invalid = 0;
  let wrote = false;
  try {
    await work(reader, {
      write(data) {
        progress.makeWay();
        write(STDOUT, data);
        wrote = true;
      },
      invalid(error) {
        if (++invalid <= LISTED_ERRORS) errors.push(error.message);
      },
    });
    if (invalid > LISTED_ERRORS) errors.push(`${invalid} cases are invalid in all; the output has the error of each`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    errors.push(error.message);
    if (wrote) errors.push('the input is rejected as a whole; discard the output written so far');
  } finally {
    progress.clear();
  }
  for (const warning of reader.warnings) tell(`knapsack: warning: ${warning}\n`);
  for (const error of errors) tell(`knapsack: ${error}\n`);
  return errors.length > 0 ? 1 : 0;
}
