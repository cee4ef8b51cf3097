import { itemsIn, largestOf, type PlainCase } from '../../generate/case.ts';
import type { Random } from '../../generate/random.ts';
import { batches } from './batches.ts';
import type { Candidate } from './cost.ts';
import { larger, smaller } from './guesses.ts';
import { oneNumber, rescaled } from './numbers.ts';
import { fewerCases, fewerItems } from './removals.ts';
import { type Failure, Search, type Trial } from './search.ts';

/** The most runs of the solution for each kind of work. */
const RUNS = {
  /** To find one simpler input, by one kind of change. */
  step: 20,
  /** To simplify numbers, between two changes of the items. */
  numbers: 60,
  /** To find a smaller random case, for each item: the fewer there are, the less there is to gain. */
  guessPerItem: 2,
  /** To find another failure to restart from. */
  restart: 5,
} as const;
/** Fewer items are easy to read already, and a failure that needs more is mostly one of size. */
const RESTARTS = { times: 4, leastItems: 5, mostItems: 14 } as const;

/** Makes a failing input smaller: its cases, then its items, then its numbers. */
export class Shrinker<Found extends Failure> {
  /** The simplest input that has failed in a run of its own. */
  best: Found;
  private readonly search: Search<Found>;
  private readonly int: Random;
  private readonly rivalFrom: (failure: Found) => Shrinker<Found>;

  constructor(failure: Found, trial: Trial<Found>, int: Random, isOver: () => boolean) {
    this.best = failure;
    this.search = new Search(trial, isOver);
    this.int = int;
    this.rivalFrom = (other) => new Shrinker(other, trial, int, isOver);
  }

  async shrink(): Promise<void> {
    const { cases, culprit } = this.best;
    if (culprit !== undefined) await this.improve([[cases[culprit]]]);
    do {
      await this.byHalves(this.best.cases.length, (length) => fewerCases(this.int, this.best.cases, length));
      await this.dropItems();
      await this.simplifyNumbers();
    } while ((await this.guess()) || (await this.restart()));
  }

  private dropItems(): Promise<void> {
    const size = largestOf(this.best.cases);
    return this.byHalves(size, (length) => this.inEachCase((int, given) => fewerItems(int, given, length)));
  }

  private async byHalves(size: number, candidates: (length: number) => Iterable<Candidate>): Promise<void> {
    for (let length = size; length > 1; ) {
      length = Math.ceil(length / 2);
      while (await this.improve(candidates(length)));
    }
  }

  private async simplifyNumbers(): Promise<void> {
    const end = this.search.runs + RUNS.numbers;
    for (let before: Found | undefined; before !== this.best; ) {
      before = this.best;
      for (const change of [rescaled, oneNumber]) {
        while (this.search.runs < end && (await this.improve(this.inEachCase(change))));
      }
    }
  }

  private guess(): Promise<boolean> {
    return this.improve(this.inEachCase(smaller), Math.min(RUNS.step, RUNS.guessPerItem * itemsIn(this.best.cases)));
  }

  /** Shrinks other failures, since each leads to a dead end of its own. True if one ends with fewer items. */
  private async restart(): Promise<boolean> {
    const items = itemsIn(this.best.cases);
    if (items < RESTARTS.leastItems || items > RESTARTS.mostItems) return false;
    for (let left = RESTARTS.times; left > 0; left--) {
      const other = await this.search.find(batches(this.inEachCase(larger)), RUNS.restart);
      if (!other) continue;
      const rival = this.rivalFrom(other);
      await rival.dropItems();
      if (itemsIn(rival.best.cases) >= items) continue;
      this.best = rival.best;
      return true;
    }
    return false;
  }

  private async improve(candidates: Iterable<Candidate>, runs: number = RUNS.step): Promise<boolean> {
    const failure = await this.search.find(batches(candidates, this.best.cases), runs);
    this.best = failure ?? this.best;
    return failure !== undefined;
  }

  /** The best input with one case changed, taking the cases in turn. */
  private *inEachCase(change: (int: Random, given: PlainCase) => Iterator<PlainCase>): Generator<Candidate> {
    const { cases } = this.best;
    const sources = new Map(cases.map((given, at) => [at, change(this.int, given)]));
    while (sources.size > 0) {
      for (const [at, source] of sources) {
        const { value, done } = source.next();
        if (done) sources.delete(at);
        else yield cases.with(at, value);
      }
    }
  }
}
