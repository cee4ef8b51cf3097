import { plural, printable } from '../../formats/wording.ts';
import { explain, replay } from '../../solver/explain.ts';
import type { Claim } from '../../solver/problem.ts';
import { explanationLines, reasonLines } from '../explain/text.ts';
import { answerText, type Case, contestText, itemsIn, lentInstance } from '../generate/case.ts';
import type { Execution } from './program.ts';
import type { Finding, TimedFailure } from './stress.ts';

export interface FailedRun extends TimedFailure, Execution {
  readonly reason: string;
  /** What the solution gave for the culprit, if it said Yes. */
  readonly claim?: Claim;
}

/** How much of a file, and of the steps, is shown. */
const SHOWN = { lines: 20, columns: 200, steps: 70 } as const;

export function sizeOf(cases: readonly Case[]): string {
  return `${plural(cases.length, 'case')}, ${plural(itemsIn(cases), 'item')}`;
}

/** The story of a failure, for a terminal. */
export function reportOf(finding: Finding<FailedRun>, seed: number): string {
  const { cases, culprit, reason, output, errors } = finding.failure;
  const where = culprit === undefined ? 'The solution failed' : `Wrong answer in case ${culprit + 1}`;
  return [
    ...reasonLines(where, `${reason[0].toUpperCase()}${reason.slice(1)}.`),
    ...section(`Input (${sizeOf(cases)})`, contestText(cases)),
    ...section('Its output', output.toString()),
    ...(errors.length > 0 ? section('The end of its standard error', lastLines(errors.toString())) : []),
    ...section('A right answer', answerText(cases)),
    ...steps(finding.failure),
    ...notes(finding),
    `Seed ${seed}.\n`,
  ].join('\n');
}

function section(title: string, text: string): string[] {
  const lines = text.trimEnd().split(/\r?\n/, SHOWN.lines + 1);
  const short = (line: string): string => (line.length > SHOWN.columns ? `${line.slice(0, SHOWN.columns)}...` : line);
  const shown = lines.map((line, at) => (at < SHOWN.lines ? printable(short(line).replaceAll('\t', ' ')) : '...'));
  return [title, ...(text.trim() ? shown : ['(nothing)']).map((line) => `  ${line}`), ''];
}

function lastLines(text: string): string {
  return text.trimEnd().split('\n').slice(-SHOWN.lines).join('\n');
}

/** Alice and Bob on the solution's own numbers if they differ there, and else on ours. */
function steps({ cases, culprit, claim }: FailedRun): string[] {
  if (culprit === undefined) return [];
  const instance = lentInstance(cases[culprit]);
  const theirs = claim && replay(instance, claim);
  const lines = [
    ...(theirs?.partingItem
      ? explanationLines(`Its answer to case ${culprit + 1}`, theirs, 'wrong')
      : explanationLines(`The right answer to case ${culprit + 1}`, explain(instance))),
  ];
  if (lines.length <= SHOWN.steps) return lines;
  return [...lines.slice(0, lines.lastIndexOf('', SHOWN.steps) + 1), 'knapsack explain --output shows every step.'];
}

function notes({ failure, cutShort, reruns, failed }: Finding<FailedRun>): string[] {
  const again = `It failed in ${failed} of ${plural(reruns, 'more run')} on this input`;
  const isSteady = failed === reruns;
  return [
    isSteady ? `${again}.` : `${again}, so it fails only at times.`,
    ...(isSteady && !cutShort && failure.cases.length > 1 && failure.culprit
      ? ['It takes more than one case: look for state that is left over from the case before.']
      : []),
    ...(cutShort ? ['Shrinking ran out of time. A larger --seconds gives it more.'] : []),
  ];
}
