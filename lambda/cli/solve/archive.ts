import { layoutOf } from '../../formats/test-set/layout.ts';
import { plural, printable } from '../../formats/wording.ts';
import type { Destination } from '../../formats/zip/writer.ts';
import { answerArchive, type SetSummary } from '../../tasks/archive-answers.ts';
import { UsageError } from '../command.ts';
import { withArchive } from '../io/archives.ts';
import { writeDestination } from '../io/destination.ts';
import { tell } from '../io/files.ts';
import type { Progress } from '../io/progress.ts';
import type { Source } from '../io/source.ts';
import { Abandoned } from '../io/staging.ts';

/** `knapsack solve` for a zip or a folder. Returns the exit code. */
export function solveArchive(source: Source, path: string | undefined, progress: Progress): Promise<number> {
  return withArchive(source, progress, async (archive, watch) => {
    if (path === undefined) {
      // Asked for only once it is known to help.
      layoutOf(archive);
      throw new UsageError(`the input is a ${archive.kind}, so add -o PATH: a folder or a .zip for the answers`);
    }
    const fill = async (destination: Destination): Promise<SetSummary> => {
      const summary = await answerArchive(archive, destination, watch);
      progress.clear();
      for (const line of remarksOn(summary)) tell(`knapsack: ${line}\n`);
      if (summary.files.solved === 0) throw new Abandoned(path);
      return summary;
    };
    const { files, cases, yes, no, invalid, errors } = await writeDestination(path, fill, 'keep');
    const counts = `${plural(cases, 'case')}: ${yes} Yes, ${no} No${invalid > 0 ? `, ${invalid} invalid` : ''}`;
    const rejected = files.rejected > 0 ? `; ${plural(files.rejected, 'input')} rejected` : '';
    tell(`knapsack: wrote ${plural(files.solved, 'answer')} to ${printable(path)} (${counts})${rejected}\n`);
    return errors.length > 0 ? 1 : 0;
  });
}

function* remarksOn({ warnings, errors, invalid, files }: SetSummary): Generator<string> {
  for (const warning of warnings) yield `warning: ${warning}`;
  for (const { message } of errors) yield message;
  const unlisted = files.rejected + invalid - errors.length;
  if (unlisted > 0) yield `and ${plural(unlisted, 'more error')}`;
  if (files.skipped === 0) return;
  const unnamed = files.skipped - files.skippedNames.length;
  const names = printable(files.skippedNames.join(', ')) + (unnamed > 0 ? `, and ${unnamed} more` : '');
  yield `skipped ${plural(files.skipped, 'file')}: ${names}`;
}
