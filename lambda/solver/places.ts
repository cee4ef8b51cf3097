// A file with no imports, so that the bundler inlines these into the solver's loops.

/** A place in Bob's order is its item's rank, shifted past two flags that say when the item stands there. */
export const RANK_SHIFT = 2;
export const WHILE_INSIDE = 1;
export const WHILE_OUTSIDE = 2;

/** The rank of an item that cannot matter. It is past every cut. */
export const UNLISTED = 0x1000_0000;
