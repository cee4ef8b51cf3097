import { largestSafeCut } from './cut.ts';
import { fillCut, fillLoneItem } from './fill.ts';
import { sortItems } from './orders.ts';
import type { Instance, Solution } from './problem.ts';
import { Workspace } from './workspace.ts';

/**
 * Fills the unknowns so that Alice and Bob agree, or finds that nothing can. O(n log n).
 * The solution lives in `space`, until the next case is solved there.
 */
export function solve(instance: Instance, space: Workspace = new Workspace()): Solution {
  space.reserve(instance.size);
  const lone = fillLoneItem(instance, space);
  if (lone) return lone;
  const orders = sortItems(instance, space);
  const cut = largestSafeCut(instance, orders, space);
  return fillCut(instance, orders, cut, space);
}
