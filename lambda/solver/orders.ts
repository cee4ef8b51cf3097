import { type Instance, UNKNOWN } from './problem.ts';
import { shortlist } from './shortlist.ts';
import { type Keyed, sortByKey } from './sort.ts';
import type { Workspace } from './workspace.ts';

/** A place in Bob's order is its item's rank, shifted past two flags that say when the item stands there. */
export const RANK_SHIFT = 2;
export const WHILE_INSIDE = 1;
export const WHILE_OUTSIDE = 2;

/** The rank of an item that is not on the shortlist. It is past every cut. */
const UNLISTED = 1 << 28;

/** Both players' orders of the items that can matter, as far as they are known before anything is filled in. */
export interface Orders {
  /** Items of known weight have the ranks below this, in Alice's order. Open items have the next. */
  readonly known: number;
  /** The item of each rank, and its weight. */
  readonly items: Int32Array;
  readonly weights: Int32Array;
  /** The rank of each item. */
  readonly ranks: Int32Array;
  /** Bob's order. An item of unknown value has two places: at the ceiling while inside, at 1 while outside. */
  readonly places: Int32Array;
  readonly placeCount: number;
}

/** O(n). */
export function sortItems(instance: Instance, space: Workspace): Orders {
  const { unsorted, alice, bob, ranks } = space;
  const count = shortlist(instance, space.listed);
  const known = keyByWeight(instance, space, count);
  sortByKey(unsorted, alice, known);
  unlistAll(ranks, instance.size);
  rankItems(alice, count, ranks);
  const placeCount = keyByValue(instance, space, count);
  sortByKey(unsorted, bob, placeCount);
  return { known, items: alice.items, weights: alice.keys, ranks, places: bob.items, placeCount };
}

/** Lines up the known weights for sorting, and returns how many. Open items go straight to the last ranks. */
function keyByWeight({ weights }: Instance, { listed, unsorted, alice }: Workspace, count: number): number {
  const { keys, items } = unsorted;
  const { items: ranked } = alice;
  let known = 0;
  let open = count;
  for (let at = 0; at < count; at++) {
    const item = listed[at];
    if (weights[item] === UNKNOWN) {
      ranked[--open] = item;
    } else {
      keys[known] = weights[item];
      items[known++] = item;
    }
  }
  return known;
}

function unlistAll(ranks: Int32Array, size: number): void {
  for (let item = 0; item < size; item++) ranks[item] = UNLISTED;
}

function rankItems({ items }: Keyed, count: number, ranks: Int32Array): void {
  for (let rank = 0; rank < count; rank++) ranks[items[rank]] = rank;
}

/** Lines up Bob's places for sorting, and returns how many. */
function keyByValue({ values, ceiling }: Instance, { listed, ranks, unsorted }: Workspace, count: number): number {
  const { keys, items: places } = unsorted;
  let placeCount = 0;
  for (let at = 0; at < count; at++) {
    const value = values[listed[at]];
    const place = ranks[listed[at]] << RANK_SHIFT;
    if (value === UNKNOWN) {
      keys[placeCount] = 0;
      places[placeCount++] = place | WHILE_INSIDE;
      keys[placeCount] = ceiling - 1;
      places[placeCount++] = place | WHILE_OUTSIDE;
    } else {
      keys[placeCount] = ceiling - value;
      places[placeCount++] = place | WHILE_INSIDE | WHILE_OUTSIDE;
    }
  }
  return placeCount;
}
