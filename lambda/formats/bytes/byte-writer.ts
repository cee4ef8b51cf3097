import { lowZeroBytes } from './bytes.ts';

const encoder = new TextEncoder();

/** Ten digits and a separator. */
const MAX_NUMBER_BYTES = 11;

/** Each number below 10,000 as four ASCII digits, the first in the lowest byte. */
const FOUR_DIGITS = new Int32Array(10_000);
for (let pair = 0; pair < 100; pair++) FOUR_DIGITS[pair] = 0x3030_3030 | ((pair / 10) << 16) | ((pair % 10) << 24);
for (let number = 100; number < 10_000; number++) {
  FOUR_DIGITS[number] = FOUR_DIGITS[number % 100] | (FOUR_DIGITS[(number / 100) | 0] >> 16);
}

/** Collects output in one buffer that is reused. */
export class ByteWriter {
  length = 0;
  private bytes = new Uint8Array(1024);
  private view = new DataView(this.bytes.buffer);

  /** For the formats' own words, which are ASCII. */
  ascii(text: string): void {
    this.reserve(text.length);
    for (let index = 0; index < text.length; index++) this.bytes[this.length++] = text.charCodeAt(index);
  }

  text(text: string): void {
    // A UTF-16 unit takes three bytes at most.
    this.reserve(3 * text.length);
    this.length += encoder.encodeInto(text, this.bytes.subarray(this.length)).written;
  }

  /** The first `count` of `numbers`, which are positive, with `separator` between them. */
  numbers(numbers: Int32Array, count: number, separator: number): void {
    this.reserve(count * MAX_NUMBER_BYTES);
    const { view } = this;
    let at = this.length;
    for (let index = 0; index < count; index++) {
      at = writeNumber(view, at, numbers[index]);
      view.setUint8(at++, separator);
    }
    if (count > 0) this.length = at - 1;
  }

  /** Lends what has been written, until the next write, and starts afresh. */
  take(): Uint8Array {
    const written = this.bytes.subarray(0, this.length);
    this.length = 0;
    return written;
  }

  private reserve(extra: number): void {
    const needed = this.length + extra;
    if (needed <= this.bytes.length) return;
    // Pages that are never touched cost nothing, while each outgrown buffer lingers until a collection.
    const larger = new Uint8Array(3 * needed);
    larger.set(this.bytes.subarray(0, this.length));
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }
}

/** Writes a positive number four digits at a time, and returns where it ends. */
function writeNumber(view: DataView, at: number, number: number): number {
  if (number < 10_000) return writeLeading(view, at, number);
  const upper = (number / 10_000) | 0;
  let end: number;
  if (upper < 1000) {
    end = writeLeading(view, at, upper);
  } else {
    const top = (upper / 10_000) | 0;
    end = writeLeading(view, at, top) + 4;
    view.setInt32(end - 4, FOUR_DIGITS[upper - top * 10_000], true);
  }
  view.setInt32(end, FOUR_DIGITS[number - upper * 10_000], true);
  return end + 4;
}

/** Writes a number below 10,000 without leading zeros, and so nothing for 0. */
function writeLeading(view: DataView, at: number, number: number): number {
  const word = FOUR_DIGITS[number];
  const zeros = lowZeroBytes(word & 0x0f0f_0f0f);
  view.setInt32(at, word >> (8 * zeros), true);
  return at + 4 - zeros;
}
