import { CEILING, UNKNOWN } from '../../solver/problem.ts';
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

/**
 * Cases with 1,500 cuts. At each, Bob skips well over 1,000 items before he takes one that he should not, so a
 * solution that spends O(n) on each skipped item is cubic even if it stops at the first fault.
 */
export function* slowestInputs(int: Random): Generator<Case[]> {
  yield [heavyFirst(int, true)];
  yield [heavyFirst(int, false)];
  yield [faultLast(int)];
}

/**
 * Bob meets an open item, then half the items, each of which would fill the knapsack alone, and then the light
 * ones from the heaviest down. Only the cut of all the light ones can work, and it does if it fits.
 */
function heavyFirst(int: Random, solvable: boolean): Case {
  const heavy = CONTEST.items / 2 - 1;
  const light = lightWeights(int, CONTEST.items / 2);
  const capacity = sumOf(light) + (solvable ? 1 : -1);
  return {
    capacity,
    weights: [UNKNOWN, ...row(heavy, () => capacity), ...light],
    values: [CEILING, ...row(heavy, () => CEILING), ...light],
  };
}

/**
 * A No for a solution that looks at the skipped items in Alice's order. Open items fill the room that a cut leaves,
 * so that Bob skips every light item. But he meets the heaviest item first of all, and takes it.
 */
function faultLast(int: Random): Case {
  const open = CONTEST.items / 2;
  const light = lightWeights(int, open - 1);
  const capacity = sumOf(light);
  return {
    capacity,
    weights: [...row(open, () => UNKNOWN), ...light, capacity],
    values: [...row(open, () => CEILING - 1), ...light.map((_, at) => open - at), CEILING],
  };
}

/** Rising, and so close together that the least of them could stand for any. */
function lightWeights(int: Random, count: number): number[] {
  const least = int(200_000, 600_000);
  return row(count, (at) => least + at);
}
