import { plural, printable } from '../formats/wording.ts';
import { type Arguments, type Command, inputOperand, UsageError } from './command.ts';
import { FileError, STDOUT, write } from './io/files.ts';
import { Progress } from './io/progress.ts';
import { openSource } from './io/source.ts';

export const auditCommand: Command = {
  forms: ['ZIP_OR_FOLDER'],
  summary: 'Judge the answer files that came with a set of tests',
  options: {},
  details: `The answer to 1.in is 1.ans, 1.out or 1.a, and that to input1.txt is output1.txt.
Each is judged as by knapsack check, and an input with no answer fails. There is
a line for each test, and then a total. With -, a zip is read on standard input.

Exit code: 0 all are right, 1 not, 2 usage.`,
  run,
};

async function run(args: Arguments): Promise<number> {
  if (args.operands.length === 0) throw new UsageError('a zip or a folder is missing');
  const progress = new Progress();
  const source = await openSource(inputOperand(args), progress, true);
  if (source.kind === 'file') throw new UsageError('expected a zip or a folder; for one test, use knapsack check');
  const { withArchive } = await import('./io/archives.ts');
  const { auditArchive } = await import('../tasks/archive-audit.ts');
  return withArchive(source, progress, async (archive, watch) => {
    let [tests, right] = [0, 0];
    for await (const { input, answer, ruling } of auditArchive(archive, watch)) {
      tests++;
      if (ruling.outcome === 'ok') right++;
      progress.makeWay();
      print(`${input}${answer === undefined ? '' : `, ${answer}`}: ${ruling.outcome} ${ruling.message}`);
    }
    progress.clear();
    print(`${plural(tests, 'test')}: ${right === tests ? 'all right' : `${right} right, ${tests - right} not`}`);
    return right === tests ? 0 : 1;
  });
}

/** Goes on when the reader has gone, as after `| head`, since an early end would have the exit code of "all right". */
function print(line: string): void {
  try {
    write(STDOUT, `${printable(line)}\n`);
  } catch (error) {
    if (!(error instanceof FileError && error.code === 'EPIPE')) throw error;
  }
}
