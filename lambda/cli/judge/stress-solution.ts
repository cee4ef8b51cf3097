import { statSync } from 'node:fs';
import { Reader } from '../../formats/reader.ts';
import { plural, quote } from '../../formats/wording.ts';
import { judge } from '../../tasks/judge.ts';
import { UsageError } from '../command.ts';
import { type Case, contestText } from '../generate/case.ts';
import { FileError, STDOUT, tell, write, writeFile } from '../io/files.ts';
import { Progress } from '../io/progress.ts';
import { cleaningUpOnSignal } from '../io/signals.ts';
import { Program } from './program.ts';
import { type Plan, ROUND, stress } from './stress.ts';
import { type FailedRun, reportOf, sizeOf } from './stress-report.ts';

type Settings = Pick<Plan<FailedRun>, 'seed' | 'seconds' | 'timeLimit'>;

/** The work of `knapsack stress`. Returns the exit code. */
export async function stressSolution(command: readonly string[], settings: Settings, save?: string): Promise<number> {
  if (save !== undefined && command.some((word) => isSameFile(word, save))) {
    throw new UsageError(`--save would overwrite ${quote(save)}, which the solution's command names`);
  }
  const line = new Progress();
  const program = new Program(command);
  const plan: Plan<FailedRun> = {
    ...settings,
    trial: (cases, seconds) => trial(program, cases, seconds),
    progress: (failure, passed) =>
      line.show(() => (failure ? `shrinking a failure: ${sizeOf(failure.cases)}` : `${plural(passed, 'case')} passed`)),
  };
  const end = (): void => {
    program.stop();
    line.clear();
  };
  const { runs, passed, largest, slowest, finding } = await cleaningUpOnSignal(end, () => stress(plan)).finally(end);
  if (!finding) {
    tell(
      `No failure in ${plural(passed, 'case')} of up to ${plural(largest, 'item')}. ` +
        `The slowest of ${plural(runs, 'run')} took ${slowest.toFixed(2)} s. Seed ${settings.seed}.\n`,
    );
    if (runs <= ROUND) tell('The search ended before its first round did, so raise --seconds.\n');
    return 0;
  }
  const input = contestText(finding.failure.cases);
  tell(reportOf(finding, settings.seed));
  // The exit code is the finding, whatever becomes of these.
  despiteFileError(() => write(STDOUT, input));
  if (save !== undefined) despiteFileError(() => writeFile(save, input));
  return 1;
}

async function trial(program: Program, cases: readonly Case[], seconds: number): Promise<FailedRun | undefined> {
  const input = Buffer.from(contestText(cases));
  const run = await program.run(input, seconds);
  if (run.mishap) return { ...run, cases, reason: run.mishap };
  let failure: FailedRun | undefined;
  const surplus = await judge(new Reader([input]), [run.output], ({ case: number, verdict, claim }) => {
    if (failure || verdict.accepted) return;
    const kept = claim && { weights: Array.from(claim.weights), values: Array.from(claim.values) };
    failure = { ...run, cases, culprit: number - 1, reason: verdict.reason, claim: kept };
  });
  return failure ?? (surplus === undefined ? undefined : { ...run, cases, reason: surplus });
}

function isSameFile(...paths: [string, string]): boolean {
  try {
    const [first, second] = paths.map((path) => statSync(path));
    return first.isFile() && first.dev === second.dev && first.ino === second.ino;
  } catch {
    // Most words of a command name no file.
    return false;
  }
}

function despiteFileError(action: () => void): void {
  try {
    action();
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    if (error.code !== 'EPIPE') tell(`knapsack: ${error.message}\n`);
  }
}
