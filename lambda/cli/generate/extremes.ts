import { CEILING } from '../../solver/problem.ts';
import { type Case, CONTEST, sumOf } from './case.ts';
import { type Random, row } from './random.ts';

/** Whole legal inputs that drawn cases never come near: the longest, and the slowest. */
export function* extremeInputs(int: Random): Generator<Case[]> {
  yield* longestInputs();
  yield* slowestInputs(int);
}

/** The longest input, whose only right output is the longest too, and then the input with the longest lines. */
export function* longestInputs(): Generator<Case[]> {
  // Every size has two digits, and as many as possible have three.
  const long = Math.floor((CONTEST.items - 10 * CONTEST.cases) / 90);
  const sizes = row(CONTEST.cases, (at): number => (at < long ? 100 : 10));
  sizes[0] += CONTEST.items - sumOf(sizes);
  yield sizes.map(atCeiling);
  yield [atCeiling(CONTEST.items)];
}

function atCeiling(size: number): Case {
  return { capacity: CEILING, weights: row(size, () => CEILING), values: row(size, () => CEILING) };
}

/** Half the items are too heavy to take and come first for Bob. Each of the others makes a cut. */
export function* slowestInputs(int: Random): Generator<Case[]> {
  const half = CONTEST.items / 2;
  const light = row(half, () => int(1, 1000)).sort((a, b) => a - b);
  const capacity = sumOf(light);
  const values = [...row(half, () => CEILING), ...row(half, (at) => at + 1)];
  yield [{ capacity, weights: [...row(half, () => int(capacity + 1, CEILING)), ...light], values }];
}
