import { type ContestAnswerReader, OutputFormatError } from '../formats/contest/answer-reader.ts';
import type { Reader } from '../formats/reader.ts';
import { checkNo, checkYes, type Verdict } from '../solver/check.ts';
import type { Instance } from '../solver/problem.ts';

export interface Judgement {
  readonly case: number;
  readonly verdict: Verdict;
  /** What the output says. `malformed` from the first format error on, since nothing after it can be placed. */
  readonly said: 'yes' | 'no' | 'malformed';
}

/**
 * Judges an output case by case. It reads all of the input whatever the output holds, so that a bad input
 * always throws its `InputError` and is never blamed on the output.
 */
export async function* judge(input: Reader, output: ContestAnswerReader): AsyncGenerator<Judgement> {
  // Held back by one case, since surplus output counts against the last.
  let last: Judgement | undefined;
  for await (const { number, instance, error } of input) {
    if (error) throw error;
    if (last) yield last;
    last =
      last?.said === 'malformed'
        ? malformed(number, 'not judged, since the output is malformed before this case')
        : attempt(number, () => judgeCase(number, instance, output));
  }
  if (last?.said !== 'malformed') {
    const wellFormed = last;
    last = attempt(last?.case ?? 1, () => {
      output.expectEnd();
      return wellFormed;
    });
  }
  if (last) yield last;
}

function judgeCase(number: number, instance: Instance, output: ContestAnswerReader): Judgement {
  const claim = output.readAnswer(instance.size);
  return { case: number, verdict: claim ? checkYes(instance, claim) : checkNo(instance), said: claim ? 'yes' : 'no' };
}

function attempt(number: number, read: () => Judgement | undefined): Judgement | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof OutputFormatError) return malformed(number, error.message);
    throw error;
  }
}

function malformed(number: number, reason: string): Judgement {
  return { case: number, verdict: { accepted: false, reason }, said: 'malformed' };
}
