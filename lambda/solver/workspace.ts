import type { Keyed } from './sort.ts';

/** The solver's arrays. One workspace serves case after case, so that a long file allocates almost nothing. */
export class Workspace {
  ranks = new Int32Array(0);
  unsorted = keyed(0);
  alice = keyed(0);
  bob = keyed(0);
  weights = new Int32Array(0);
  values = new Int32Array(0);
  chosen = new Uint8Array(0);

  /** Makes room for a case of `size` items. The arrays' contents are left undefined. */
  reserve(size: number): void {
    if (size <= this.weights.length) return;
    const room = Math.max(size, 2 * this.weights.length);
    this.ranks = new Int32Array(room);
    // An item of unknown value has two places in Bob's order.
    this.unsorted = keyed(2 * room);
    this.bob = keyed(2 * room + 1);
    this.alice = keyed(room);
    this.weights = new Int32Array(room);
    this.values = new Int32Array(room);
    this.chosen = new Uint8Array(room);
  }
}

function keyed(length: number): Keyed {
  return { keys: new Int32Array(length), items: new Int32Array(length) };
}
