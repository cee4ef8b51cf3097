import { largestOf } from '../generate/case.ts';
import { seeded } from '../generate/random.ts';
import type { FailedRun, TrySolution } from './solution.ts';
import { round } from './stress-inputs.ts';
import { type Pinned, pinDown } from './stress-pin.ts';

export interface Plan {
  readonly seed: number;
  /** For the search. Without it, the search takes `SEARCH_SECONDS` and at least one whole round. */
  readonly seconds?: number;
  readonly timeLimit: number;
  readonly trySolution: TrySolution;
  /** Hears before each run of the failure so far, if any, and of the cases that have passed. */
  progress(failure: FailedRun | undefined, passed: number): void;
  /** The clock, in seconds. */
  now(): number;
}

export interface StressResult {
  /** Of the runs that passed: their number, their cases, the most items of a case, and the most seconds. */
  runs: number;
  passed: number;
  largest: number;
  slowest: number;
  triedEverySize: boolean;
  pinned?: Pinned;
}

const SEARCH_SECONDS = 10;
/** Shrinking may take as long as the search, and at least this many seconds. */
const SHRINK_SECONDS = 5;

/** Looks for an input on which a solution fails, shrinks it, and makes sure of it. */
export async function stress(plan: Plan): Promise<StressResult> {
  const int = seeded(plan.seed);
  const seconds = plan.seconds ?? SEARCH_SECONDS;
  const end = plan.now() + seconds;
  const result: StressResult = { runs: 0, passed: 0, largest: 0, slowest: 0, triedEverySize: false };
  for (; ; result.triedEverySize = true) {
    for (const cases of round(int)) {
      const mayEnd = plan.seconds === undefined ? result.triedEverySize : result.runs > 0;
      if (mayEnd && plan.now() >= end) return result;
      plan.progress(undefined, result.passed);
      const attempt = await plan.trySolution(cases, plan.timeLimit);
      if (attempt.failure) {
        const progress = (failure: FailedRun): void => plan.progress(failure, result.passed);
        const shrinking = { ...plan, int, progress, seconds: Math.max(SHRINK_SECONDS, seconds) };
        return { ...result, pinned: await pinDown(attempt.failure, { ...shrinking, slowest: result.slowest }) };
      }
      result.runs++;
      result.passed += cases.length;
      result.largest = Math.max(result.largest, largestOf(cases));
      result.slowest = Math.max(result.slowest, attempt.seconds);
    }
  }
}
