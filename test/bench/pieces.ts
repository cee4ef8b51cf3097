/** Bytes in pieces. Gigabytes take no room if most pieces are one buffer. */
export class Pieces {
  constructor(pieces) {
    this.pieces = pieces;
    this.length = 0;
    this.starts = pieces.map((piece) => {
      this.length += piece.length;
      return this.length - piece.length;
    });
  }

  /** The bytes from `offset` on, in slices of at most `most`. */
  *from(offset, most = 2 ** 30) {
    let [low, high] = [0, this.pieces.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    for (let index = low; index < this.pieces.length; index++) {
      const piece = this.pieces[index];
      const first = Math.max(0, offset - this.starts[index]);
      for (let at = first; at < piece.length; at += most) yield piece.subarray(at, at + most);
    }
  }

  /** Whether `bytes` stand at `offset`. */
  holds(bytes, offset) {
    let at = 0;
    for (const slice of this.from(offset)) {
      const length = Math.min(slice.length, bytes.length - at);
      if (slice.compare(bytes, at, at + length, 0, length) !== 0) return false;
      at += length;
      if (at === bytes.length) break;
    }
    return at === bytes.length;
  }
}

/** A head, a block so many times, and a tail. */
export class Repeated extends Pieces {
  constructor(head, block, times, tail) {
    super([Buffer.from(head), ...Array(times).fill(Buffer.from(block)), Buffer.from(tail)]);
  }
}
