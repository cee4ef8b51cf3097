import type { Instance } from './problem.ts';
import { bitLength } from './sort.ts';

const MAX_BITS = 8;

// For each band of weights: its items' total weight, their best value, and the least value that can matter.
const totals = new Float64Array(1 << MAX_BITS);
const bestValues = new Int32Array(1 << MAX_BITS);
const floors = new Int32Array(1 << MAX_BITS);

/**
 * Lists the items that can matter, by index, and returns how many. An item cannot if a lighter one of
 * higher value is already beyond Alice's reach: Bob must skip that one, and then has no room for this one
 * either. Bands of weights find most such items without sorting. O(n).
 */
export function shortlist(instance: Instance, list: Int32Array): number {
  const bits = Math.min(MAX_BITS, bitLength(instance.size >> 1));
  const shift = Math.max(0, bitLength(unionOfWeights(instance)) - bits);
  clearBands(1 << bits);
  measureBands(instance, shift);
  setFloors(instance.capacity, 1 << bits);
  return listFromFloors(instance, shift, list);
}

/** Has the same top bit as the largest weight. */
function unionOfWeights({ size, weights }: Instance): number {
  let all = 0;
  for (let item = 0; item < size; item++) all |= weights[item];
  return all;
}

function clearBands(bands: number): void {
  for (let band = 0; band < bands; band++) {
    totals[band] = 0;
    bestValues[band] = 0;
  }
}

/** An unknown weight falls into the first band, which is always kept. An unknown value beats nothing. */
function measureBands({ size, weights, values }: Instance, shift: number): void {
  for (let item = 0; item < size; item++) {
    const band = weights[item] >> shift;
    totals[band] += weights[item];
    bestValues[band] = Math.max(bestValues[band], values[item]);
  }
}

function setFloors(capacity: number, bands: number): void {
  let lighter = 0;
  let floor = 0;
  for (let band = 0; band < bands; band++) {
    floors[band] = floor;
    // An unknown value counts as 1 out here, so it ties with a known 1.
    if (lighter > capacity && bestValues[band] > 1) floor = Math.max(floor, bestValues[band]);
    lighter += totals[band];
  }
}

function listFromFloors({ size, weights, values }: Instance, shift: number, list: Int32Array): number {
  let count = 0;
  for (let item = 0; item < size; item++) {
    // Always stored, and kept by the sign of a difference: a branch here would be a coin toss.
    list[count] = item;
    count += ~(values[item] - floors[weights[item] >> shift]) >>> 31;
  }
  return count;
}
