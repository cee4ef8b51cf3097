/**
 * A Fenwick tree of prefix sums, laid over cells 1 to `size` of an array.
 * Constraint: every sum fits in 31 bits.
 */
export class PrefixSums {
  private readonly cells: Int32Array;
  private readonly size: number;

  /** Takes over `terms`, and turns them into the tree in place. O(size). */
  constructor(terms: Int32Array, size: number) {
    this.cells = terms;
    this.size = size;
    for (let at = 1; at <= size; at++) {
      const parent = at + (at & -at);
      if (parent <= size) terms[parent] += terms[at];
    }
  }

  /** Adds `amount` to the term at `position`, from 1 to `size`. O(log size). */
  add(position: number, amount: number): void {
    const { cells, size } = this;
    for (let at = position; at <= size; at += at & -at) cells[at] += amount;
  }

  /** The sum of the first `count` terms. O(log size). */
  sum(count: number): number {
    const { cells } = this;
    let sum = 0;
    for (let at = count; at > 0; at &= at - 1) sum += cells[at];
    return sum;
  }
}
