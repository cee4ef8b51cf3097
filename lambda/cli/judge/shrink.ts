import { type Case, CONTEST, itemsIn, largestOf } from '../generate/case.ts';
import type { Random } from '../generate/random.ts';
import { compareCosts, costOf, fewerCases, fewerItems, guesses, larger, oneNumber, rescaled } from './simpler.ts';

export interface Failure {
  /** One input file. */
  readonly cases: readonly Case[];
  /** The first case with a wrong answer, from 0. A crash has none. */
  readonly culprit?: number;
}

/** Runs the solution on one input file. */
export type Trial<Found extends Failure> = (cases: readonly Case[]) => Promise<Found | undefined>;

type Input = readonly Case[];

/** The most runs for one kind of change without a gain, for a brief try, and for the numbers in one round. */
const RUNS = { idle: 20, brief: 5, numbers: 60 } as const;
/** The most fresh starts, and the most items of an input that is worth one. */
const STARTS = 5;
const SMALL = 14;
/** Beyond this many items, a guess hardly ever helps. */
const LARGE = 100;
/** Into how many parts a failing batch is split. */
const PARTS = 10;

/** Makes a failing input smaller: its cases, then its items, then its numbers. */
export class Shrinker<Found extends Failure> {
  /** The simplest input that has failed in a run of its own. */
  best: Found;
  private readonly trial: Trial<Found>;
  private readonly int: Random;
  private readonly isOver: () => boolean;
  private runs = 0;

  constructor(failure: Found, trial: Trial<Found>, int: Random, isOver: () => boolean) {
    this.best = failure;
    this.trial = trial;
    this.int = int;
    this.isOver = isOver;
  }

  async shrink(): Promise<void> {
    const { int } = this;
    const { cases, culprit } = this.best;
    // The case at fault alone or, if it needs company, with those before it.
    if (culprit !== undefined && !(await this.improve([[cases[culprit]]])))
      await this.improve([cases.slice(0, culprit + 1)]);
    do {
      await this.byHalves(this.best.cases.length, (length) => fewerCases(int, this.best.cases, length));
      await this.dropItems();
      const before = this.best;
      await this.simplifyNumbers();
      if (this.best !== before) await this.dropItems();
    } while (await this.guess());
  }

  /**
   * Guesses at smaller inputs. Then starts afresh from other failures, since each leads to a dead end of its own.
   * The more items a small input has, the likelier that fewer would do, and the longer this goes on.
   */
  private async guess(): Promise<boolean> {
    const { cases } = this.best;
    const items = itemsIn(cases);
    if (await this.guessOnce(items > LARGE ? RUNS.brief : Math.min(RUNS.idle, 2 * items))) return true;
    for (let starts = items > SMALL ? 0 : Math.min(STARTS, 2 * items - 9); starts > 0; starts--) {
      const others = inEachCase(cases, (given) => larger(this.int, given));
      const other = await this.search(others, [Number.POSITIVE_INFINITY], RUNS.brief);
      if (!other) continue;
      const rival = new Shrinker(other, this.trial, this.int, this.isOver);
      do await rival.dropItems();
      while (itemsIn(rival.best.cases) < 2 * items && (await rival.guessOnce(2)));
      if (itemsIn(rival.best.cases) >= items) continue;
      this.best = rival.best;
      return true;
    }
    return false;
  }

  private guessOnce(runs: number): Promise<boolean> {
    const candidates = inEachCase(this.best.cases, (given) => guesses(this.int, given));
    return this.improve(candidates, runs);
  }

  private dropItems(): Promise<void> {
    const size = largestOf(this.best.cases);
    return this.byHalves(size, (length) => inEachCase(this.best.cases, (given) => fewerItems(this.int, given, length)));
  }

  private async byHalves(size: number, candidates: (length: number) => Iterable<Input>): Promise<void> {
    for (let length = size; length > 1; ) {
      length = Math.ceil(length / 2);
      while (await this.improve(candidates(length)));
    }
  }

  private async simplifyNumbers(): Promise<void> {
    const end = this.runs + RUNS.numbers;
    for (let before: Found | undefined; before !== this.best; ) {
      before = this.best;
      for (const change of [rescaled, oneNumber]) {
        while (
          this.runs < end &&
          (await this.improve(inEachCase(this.best.cases, (given) => change(this.int, given))))
        );
      }
    }
  }

  private async improve(candidates: Iterable<Input>, runs: number = RUNS.idle): Promise<boolean> {
    const failure = await this.search(candidates, costOf(this.best.cases), runs);
    this.best = failure ?? this.best;
    return failure !== undefined;
  }

  /** Looks for a candidate that costs less than `bound`, and fails. Starting a process is slow, so many share a run. */
  private async search(candidates: Iterable<Input>, bound: number[], runs: number): Promise<Found | undefined> {
    const end = this.runs + runs;
    const isSpent = (): boolean => this.runs >= end || this.isOver();
    for (const batch of isSpent() ? [] : batches(candidates, bound)) {
      const failure = await this.firstFailure(batch, isSpent);
      if (failure || isSpent()) return failure;
    }
    return undefined;
  }

  /** One candidate can spoil the next, so only a failure in a run of its own counts. */
  private async firstFailure(batch: readonly Input[], isSpent: () => boolean): Promise<Found | undefined> {
    if (batch.length === 0 || this.isOver()) return undefined;
    this.runs++;
    const failure = await this.trial(batch.flat());
    if (!failure || batch.length === 1) return failure;
    if (failure.culprit !== undefined) {
      const suspect = batch.flatMap((input, at) => input.map(() => at))[failure.culprit];
      const alone = await this.firstFailure([batch[suspect]], isSpent);
      return alone || isSpent() ? alone : this.firstFailure(batch.slice(suspect + 1), isSpent);
    }
    // A crash or a hang names no case. Parts are small, since a run that hangs costs far more than one that passes.
    const length = Math.ceil(batch.length / PARTS);
    for (let from = 0; from < batch.length; from += length) {
      const found = await this.firstFailure(batch.slice(from, from + length), isSpent);
      if (found) return found;
    }
    return undefined;
  }
}

/** The input with one case changed, taking the cases in turn. */
function* inEachCase(cases: Input, change: (given: Case) => Iterator<Case>): Generator<Input> {
  const sources = new Map(cases.map((given, at) => [at, change(given)]));
  while (sources.size > 0) {
    for (const [at, source] of sources) {
      const { value, done } = source.next();
      if (done) sources.delete(at);
      else yield cases.with(at, value);
    }
  }
}

/** The candidates that cost less than `bound`, in groups that make a legal file, each with its simplest first. */
function* batches(candidates: Iterable<Input>, bound: readonly number[]): Generator<Input[]> {
  let batch: { input: Input; cost: number[] }[] = [];
  let [cases, items] = [0, 0];
  const take = (): Input[] => {
    const inputs = batch.sort((a, b) => compareCosts(a.cost, b.cost)).map(({ input }) => input);
    [batch, cases, items] = [[], 0, 0];
    return inputs;
  };
  for (const input of candidates) {
    const cost = costOf(input);
    if (compareCosts(cost, bound) >= 0) continue;
    if (cases + input.length > CONTEST.cases || items + itemsIn(input) > CONTEST.items) yield take();
    batch.push({ input, cost });
    cases += input.length;
    items += itemsIn(input);
  }
  yield take();
}
