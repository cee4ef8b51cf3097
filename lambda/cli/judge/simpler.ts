import { CEILING, UNKNOWN } from '../../solver/problem.ts';
import { type Case, clamp, itemsIn, solutionOf, sumOf } from '../generate/case.ts';
import { anyFamily, drawCase } from '../generate/families.ts';
import { oneIn, pick, type Random, row, shuffle } from '../generate/random.ts';
import { moveToEdge } from '../generate/tighten.ts';

// What to try in place of a failing input. Each candidate is legal; it may turn out to be no simpler.

/** Compared from the left: cases, items, digits, digits that are not 0, and the sum of all numbers. */
export function costOf(cases: readonly Case[]): number[] {
  const cost = [cases.length, itemsIn(cases), 0, 0, 0];
  for (const number of cases.flatMap(({ capacity, weights, values }) => [capacity, ...weights, ...values])) {
    // A reader is better off with one digit than with an unknown that plays no part.
    for (let rest = number || 10; rest > 0; rest = Math.floor(rest / 10)) {
      cost[2]++;
      if (rest % 10 > 0) cost[3]++;
    }
    cost[4] += number;
  }
  return cost;
}

export function compareCosts(a: readonly number[], b: readonly number[]): number {
  return a.reduce((order, part, index) => order || part - b[index], 0);
}

/** Of the runs of several places in a long list, only so many are tried. */
const RUNS = 12;

/** Runs of `length` places in a list of `size`, each as a test of a place. */
function runsOf(int: Random, size: number, length: number): ((place: number) => boolean)[] {
  const runs = row(Math.ceil(size / length), (run) => (place: number) => Math.floor(place / length) === run);
  return shuffle(int, runs).slice(0, size > 100 && length > 1 ? RUNS : undefined);
}

/** Without `length` of the cases, or with the least case in their place. */
export function* fewerCases(int: Random, cases: readonly Case[], length: number): Generator<Case[]> {
  if (length >= cases.length) return;
  const runs = runsOf(int, cases.length, length);
  for (const isIn of runs) yield cases.filter((_, at) => !isIn(at));
  for (const isIn of runs)
    yield cases.map((each, at) => (isIn(at) ? { capacity: 1, weights: [1], values: [1] } : each));
}

/** Without `length` of the items. */
export function* fewerItems(int: Random, given: Case, length: number): Generator<Case> {
  const size = given.weights.length;
  if (length >= size) return;
  for (const isIn of runsOf(int, size, length)) yield* without(given, isIn);
}

/** As the rest is, and with a capacity that is less by what Alice took of the items, which keeps a Yes a Yes. */
function without(given: Case, isGone: (item: number) => boolean): Case[] {
  const best = solutionOf(given);
  const taken = sumOf(given.weights.map((_, item) => (isGone(item) && best.chosen[item] ? best.weights[item] : 0)));
  const [weights, values] = [given.weights, given.values].map((numbers) => numbers.filter((_, at) => !isGone(at)));
  return [...new Set([clamp(given.capacity - taken), given.capacity])].map((capacity) => ({
    capacity,
    weights,
    values,
  }));
}

/** Endless guesses at a smaller case, for when no item can simply go: new cases, and parts of this one, stirred. */
export function* guesses(int: Random, given: Case): Generator<Case> {
  const size = given.weights.length;
  const { solvable } = solutionOf(given);
  while (size > 2) {
    yield drawCase(int, anyFamily(int), int(size <= 16 ? Math.min(4, size - 1) : size >> 1, size - 1));
    for (const count of [1, int(1, size >> 1)]) {
      const gone = new Set(row(count, () => int(0, size - 1)));
      const rests = without(given, (item) => gone.has(item));
      const guess = pick(int, rests);
      for (let changes = int(0, 3); changes > 0; changes--) stir(int, guess);
      if (oneIn(int, 3)) moveToEdge(int, guess, solvable);
      yield guess;
    }
  }
}

/** Endless new cases, larger than this one. */
export function* larger(int: Random, { weights: { length } }: Case): Generator<Case> {
  for (;;) yield drawCase(int, anyFamily(int), int(length + 1, length + 20));
}

/** Makes one small change in place, mostly to a number that the case has already. */
function stir(int: Random, given: Case): void {
  const [numbers, others] = shuffle(int, [given.weights, given.values]);
  const item = int(0, numbers.length - 1);
  const number = pick(int, [pick(int, numbers), clamp(numbers[item] + int(-1, 1))]);
  if (oneIn(int, 3))
    given.capacity = clamp(given.capacity + pick(int, [1, -1]) * pick(int, [1, pick(int, given.weights)]));
  else if (number !== UNKNOWN || others[item] !== UNKNOWN) numbers[item] = number;
}

/** With many numbers changed at once, in ways that keep their order or their proportions. */
export function* rescaled(int: Random, given: Case): Generator<Case> {
  const { capacity, weights, values } = given;
  yield { ...given, values: ranked(values, CEILING + 1) };
  yield { ...given, values: ranked(values, CEILING - 9) };
  for (const light of [ranked(weights, CEILING + 1), ranked(weights, CEILING / 2)]) {
    yield { ...given, weights: light };
    for (let turn = 1; turn <= Math.min(20, 1000 / weights.length); turn++)
      yield { capacity: turn, weights: light, values };
  }
  for (const unit of [1e8, 1e7, 1e6, 1e5, 1e4, 1e3, 100, 10, 3, 2]) {
    for (const round of [Math.round, Math.floor, Math.ceil]) {
      for (const scale of [1, unit]) {
        const change = (number: number): number => number && clamp(round(number / unit) * scale);
        yield { capacity: change(capacity), weights: weights.map(change), values };
      }
    }
  }
  for (let length = weights.length; length > 1; length >>= 1) {
    for (const isIn of runsOf(int, weights.length, length)) {
      const flatten = (number: number, item: number): number => (isIn(item) ? 1 : number);
      yield { ...given, values: values.map(flatten) };
      yield { ...given, weights: weights.map(flatten) };
    }
  }
}

/** Each known number below `bound` becomes its rank. */
function ranked(numbers: readonly number[], bound: number): number[] {
  const ranks = new Map([...new Set([UNKNOWN, ...numbers])].sort((a, b) => a - b).map((each, rank) => [each, rank]));
  return numbers.map((number) => (number < bound ? (ranks.get(number) as number) : number));
}

/**
 * With one number simpler, alone or with its equals. The capacity counts as a weight. A sum that has to stay
 * exact is kept so: what a weight loses, the capacity or another weight loses or gains.
 */
export function* oneNumber(int: Random, given: Case): Generator<Case> {
  const size = given.weights.length;
  const withWeights = (numbers: number[]): Case => ({
    ...given,
    capacity: numbers[size],
    weights: numbers.slice(0, size),
  });
  const weights = [...given.weights, given.capacity];
  for (const item of shuffle(int, [...weights.keys()])) {
    for (const number of item < size ? simplerThan(given.values[item]) : []) {
      yield { ...given, values: given.values.with(item, number) };
      yield { ...given, values: given.values.map((value) => (value === given.values[item] ? number : value)) };
    }
    for (const number of simplerThan(weights[item])) {
      const loss = weights[item] - number;
      const tied = weights.map((weight) => (weight === weights[item] ? number : weight));
      yield withWeights(weights.with(item, number));
      yield withWeights(tied);
      for (let times = 1; times <= 3; times++) yield withWeights(tied.with(size, clamp(given.capacity - times * loss)));
      const other = int(0, size);
      if (other === item || weights[other] === UNKNOWN) continue;
      for (const shift of [loss, -loss]) {
        yield withWeights(weights.with(item, number).with(other, clamp(weights[other] + shift)));
      }
    }
  }
}

function simplerThan(number: number): number[] {
  if (number === 1) return [];
  const choices = [1, 2, 3, Math.floor(number / 10), number >> 1, number - 1];
  for (let unit = 10; unit <= number; unit *= 10) {
    const round = number - (number % unit);
    choices.push(round, round + 1, round + unit, number - unit);
  }
  return [...new Set(choices)].filter((each) => each >= 1 && each <= CEILING && each !== number);
}
