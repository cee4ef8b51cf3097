import type { PlainCase } from '../../generate/case.ts';
import { anyFamily, drawCase } from '../../generate/families.ts';
import { pick, type Random, row } from '../../generate/random.ts';
import { without } from './removals.ts';

/** How many more items a case may have that a restart begins from. */
const MOST_ADDED = 20;

/** Endless smaller cases, for when removing neighbours stops helping: new ones, and this one without a few items. */
export function* smaller(int: Random, given: PlainCase): Generator<PlainCase> {
  const size = given.weights.length;
  const half = size >> 1;
  while (size > 2) {
    yield drawCase(int, anyFamily(int), int(half, size - 1));
    const gone = new Set(row(int(1, half), () => int(0, size - 1)));
    const rests = without(given, (item) => gone.has(item));
    yield pick(int, rests);
  }
}

/** Endless new cases, larger than this one. */
export function* larger(int: Random, { weights: { length } }: PlainCase): Generator<PlainCase> {
  for (;;) yield drawCase(int, anyFamily(int), length + int(1, MOST_ADDED));
}
