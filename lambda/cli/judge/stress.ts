import { type Case, CONTEST, largestOf } from '../generate/case.ts';
import { anyFamily, drawCase, FAMILIES } from '../generate/families.ts';
import { oneIn, type Random, seeded } from '../generate/random.ts';
import { type Failure, Shrinker } from './shrink.ts';

export interface TimedFailure extends Failure {
  readonly timedOut: boolean;
}

export interface Plan<Found extends TimedFailure> {
  readonly seed: number;
  /** Seconds for the search, and for one run. */
  readonly seconds: number;
  readonly timeLimit: number;
  /** Runs the solution on one input file. */
  trial(cases: readonly Case[], timeLimit: number): Promise<Found | undefined>;
  /** Hears before each run of the failure so far, if any, and of the cases that have passed. */
  progress(failure: Found | undefined, passed: number): void;
}

export interface Finding<Found> {
  readonly failure: Found;
  /** Whether time ran out before shrinking had ended. */
  readonly cutShort: boolean;
  /** How often the same input was run again, and how often it failed then. */
  readonly reruns: number;
  readonly failed: number;
}

export interface Outcome<Found> {
  readonly runs: number;
  readonly passed: number;
  /** The most items of a case that has passed, and the seconds of the slowest run that has. */
  readonly largest: number;
  readonly slowest: number;
  readonly finding?: Finding<Found>;
}

/** The most items of a case, run after run. Tiny ones come first, since a failure among them is the easiest to read. */
const SIZES = [2, 3, 3, 4, 4, 4, 5, 5, 6, 6, 8, 8, 12, 20, 30, 30, 60, 150, 400, 1000, 3000, 3000, 3000, 3000, 3000];
/** The runs that it takes to try every size. */
export const ROUND = SIZES.length;
/** Shrinking may take as long as the search, and at least this many seconds. */
const SHRINK_SECONDS = 5;
/** How often each candidate is tried on a solution that fails only at times. */
const FLAKY_TRIES = 8;

const now = (): number => performance.now() / 1000;

/** Looks for an input on which a solution fails, shrinks it, and makes sure of it. */
export async function stress<Found extends TimedFailure>(plan: Plan<Found>): Promise<Outcome<Found>> {
  const int = seeded(plan.seed);
  const end = now() + plan.seconds;
  const tally = { runs: 0, passed: 0, largest: 0, slowest: 0 };
  for (const cases of inputs(int)) {
    plan.progress(undefined, tally.passed);
    const start = now();
    const failure = await plan.trial(cases, plan.timeLimit);
    tally.runs++;
    if (failure) return { ...tally, finding: await pinDown(plan, int, failure, tally) };
    tally.passed += cases.length;
    tally.largest = Math.max(tally.largest, largestOf(cases));
    tally.slowest = Math.max(tally.slowest, now() - start);
    if (now() >= end) break;
  }
  return tally;
}

/** First the least input of all, so that a solution that can do nothing right needs no shrinking. */
function* inputs(int: Random): Generator<Case[]> {
  yield [{ capacity: 1, weights: [1], values: [1] }];
  for (let run = 0; ; run++) {
    const most = SIZES[run % ROUND];
    // Not left to chance, since a slow solution gets through few runs.
    const family = run % ROUND === SIZES.indexOf(CONTEST.items) ? FAMILIES.slow : undefined;
    const cases: Case[] = [];
    for (let room: number = CONTEST.items; room > 0 && cases.length < CONTEST.cases; ) {
      const size = Math.min(room, cases.length > 0 && oneIn(int, 3) ? int(1, most) : most);
      cases.push(drawCase(int, family ?? anyFamily(int), size));
      room -= size;
    }
    yield cases;
  }
}

async function pinDown<Found extends TimedFailure>(
  plan: Plan<Found>,
  int: Random,
  first: Found,
  { passed, slowest }: Outcome<Found>,
): Promise<Finding<Found>> {
  const again = first.timedOut ? undefined : await runAgain(plan, first, 3);
  if (again?.failed === 0) return again;
  const tries = again && again.failed < again.reruns ? FLAKY_TRIES : 1;
  const end = now() + Math.max(SHRINK_SECONDS, plan.seconds);
  const isOver = (): boolean => now() >= end;
  const trial = async (cases: readonly Case[]): Promise<Found | undefined> => {
    const timeLimit = first.timedOut ? patience(plan.timeLimit, slowest, cases) : plan.timeLimit;
    for (let left = tries; left > 0 && !isOver(); left--) {
      plan.progress(shrinker.best, passed);
      const failure = await plan.trial(cases, timeLimit);
      if (failure) return failure.timedOut && !first.timedOut ? undefined : failure;
    }
    return undefined;
  };
  const shrinker: Shrinker<Found> = new Shrinker(first, trial, int, isOver);
  await shrinker.shrink();
  const cutShort = isOver();
  const shrunk = await runAgain(plan, shrinker.best, tries > 1 ? 10 : 5);
  if (shrunk.failed > 0 || shrinker.best === first) return { ...shrunk, cutShort };
  return again ?? runAgain(plan, first, 1);
}

/**
 * The time limit while a time-out is shrunk. A solution that takes far longer than ever on a few items hangs, and
 * need not be waited for. On many it must be well over the limit, or it would end up failing only at times.
 */
function patience(timeLimit: number, slowest: number, cases: readonly Case[]): number {
  const ample = 1.5 * timeLimit;
  return largestOf(cases) > 100 ? ample : Math.min(ample, Math.max(0.2, 4 * slowest));
}

/** `times` times if that is quick, and more often while the failure has not come again. */
async function runAgain<Found extends TimedFailure>(
  plan: Plan<Found>,
  known: Found,
  times: number,
): Promise<Finding<Found>> {
  const start = now();
  const result = { failure: known, cutShort: false, reruns: 0, failed: 0 };
  const wantsMore = (runs: number, seconds: number): boolean => result.reruns < runs && now() - start < seconds;
  while (result.failed > 0 ? wantsMore(times, 0.5) : wantsMore(100, 3)) {
    const failure = await plan.trial(known.cases, plan.timeLimit);
    result.reruns++;
    if (!failure) continue;
    result.failure = failure;
    result.failed++;
  }
  return result;
}
