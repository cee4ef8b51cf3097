import { InputError } from '../formats/input-error.ts';
import { LIMITS } from '../formats/limits.ts';
import { Reader } from '../formats/reader.ts';
import { type Archive, ArchiveError, faultIn, type MemberError } from '../formats/test-set/archive.ts';
import { layoutOf, type Test } from '../formats/test-set/layout.ts';
import { printable } from '../formats/wording.ts';
import { Writer } from '../formats/writer.ts';
import type { Destination, Write } from '../formats/zip/writer.ts';
import { Workspace } from '../solver/workspace.ts';
import { answer, type Tally } from './answer.ts';
import { type Open, type Position, walk } from './archive.ts';

/** Of errors, warnings and skipped names, only so many are kept. */
export const LISTED = 100;

/** What became of an archive's members. One with some invalid JSON cases has an answer, so it counts as solved. */
export interface Files {
  readonly solved: number;
  readonly rejected: number;
  readonly skipped: number;
  readonly skippedNames: readonly string[];
}

export interface SetSummary extends Tally {
  /** Those of rejected members come first, since nothing else tells of them. */
  readonly errors: readonly MemberError[];
  readonly warnings: readonly string[];
  readonly files: Files;
}

/** Adds the answer to each good input to `destination`. Throws an `ArchiveError` for a fault that spoils them all. */
export async function answerArchive(
  archive: Archive,
  destination: Destination,
  watch: (position: Position) => void,
): Promise<SetSummary> {
  const { tests, skipped } = layoutOf(archive);
  const total = { cases: 0, yes: 0, no: 0, invalid: 0 };
  const rejections: MemberError[] = [];
  const invalidCases: MemberError[] = [];
  const warnings: string[] = [];
  const [space, writer] = [new Workspace(), new Writer()];

  /** Returns the fault of a member that is rejected. */
  async function visit(test: Test, open: Open): Promise<MemberError | undefined> {
    let reader: Reader | undefined;
    let tally = total;
    let errors: MemberError[] = [];
    // It may run twice, so each run starts afresh.
    const content = async (write: Write): Promise<void> => {
      let invalid = total.invalid;
      errors = [];
      reader = new Reader(open(test));
      const receiver = {
        write,
        invalid(error: InputError): void {
          if (++invalid <= LISTED) errors.push(faultIn(test.name, error));
          if (invalid > LIMITS.batchInvalidCases) throw new ArchiveError(tooManyInvalid(invalidCases[0] ?? errors[0]));
        },
      };
      tally = await answer(reader, receiver, space, writer);
    };
    try {
      // Such a member has no name for an answer.
      if (test.fault) throw test.fault;
      await destination.add(test.answerName, content);
      for (const field of ['cases', 'yes', 'no', 'invalid'] as const) total[field] += tally[field];
      invalidCases.push(...errors);
      return undefined;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return faultIn(test.name, error);
    } finally {
      for (const text of reader?.warnings ?? []) warnings.push(`${printable(test.name)}: ${text}`);
    }
  }

  for await (const fault of walk(archive, tests, visit, watch)) if (fault) rejections.push(fault);
  const rejected = rejections.length;
  const skippedNames = skipped.slice(0, LISTED).map(({ name }) => name);
  return {
    ...total,
    errors: [...rejections, ...invalidCases].slice(0, LISTED),
    warnings: warnings.slice(0, LISTED),
    files: { solved: tests.length - rejected, rejected, skipped: skipped.length, skippedNames },
  };
}

export function tooManyInvalid(first: { readonly message: string }): InputError {
  const reason = `more than ${LIMITS.batchInvalidCases} cases are invalid; the first: ${first.message}`;
  return new InputError('too-many-invalid', reason);
}
