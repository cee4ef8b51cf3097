/**
 * Bytes, piece by piece. A piece is only lent: its producer may overwrite it once the next is asked for.
 */
export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** For taking pieces one by one. */
export async function* iterate(source: Chunks): AsyncGenerator<Uint8Array> {
  yield* source;
}

export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
const CTRL_Z = 0x1a;
export const SPACE = 0x20;
export const QUOTE = 0x22;
export const HASH = 0x23;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const POINT = 0x2e;
export const ZERO = 0x30;
export const NINE = 0x39;
export const COLON = 0x3a;
export const OPEN_BRACKET = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_BRACKET = 0x5d;
export const OPEN_BRACE = 0x7b;
export const CLOSE_BRACE = 0x7d;

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export function toBytes(text: string): Uint8Array {
  return encoder.encode(text);
}

/** What is not UTF-8 becomes U+FFFD. */
export function toText(bytes: Uint8Array): string {
  return decoder.decode(bytes);
}

export function concat(first: Uint8Array, second: Uint8Array): Uint8Array {
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** How many bytes the blank at `at` takes, or 0 if there is none. A line end is not a blank. */
export function blankLength(bytes: Uint8Array, at: number): number {
  const byte = bytes[at];
  if (byte < 0x80) return byte === SPACE || byte === TAB || byte === CTRL_Z || byte === 0x0b || byte === 0x0c ? 1 : 0;
  // The no-break space, in the Windows code pages and in UTF-8.
  if (byte === 0xa0) return 1;
  if (byte === 0xc2) return bytes[at + 1] === 0xa0 ? 2 : 0;
  // The figure, narrow and ideographic spaces, and the byte-order mark that joining two files leaves behind.
  const three = (byte << 16) | (bytes[at + 1] << 8) | bytes[at + 2];
  return three === 0xe28087 || three === 0xe280af || three === 0xe38080 || three === 0xefbbbf ? 3 : 0;
}

/** The first position from `at` on that holds no blank. */
export function skipBlanks(bytes: Uint8Array, at: number): number {
  let next = at;
  for (let length = blankLength(bytes, next); length > 0; length = blankLength(bytes, next)) next += length;
  return next;
}

/** Whether the bytes from `start` to `end` are the lower-case `word`, in any letter case. */
export function spells(bytes: Uint8Array, start: number, end: number, word: string): boolean {
  if (end - start !== word.length) return false;
  for (let index = 0; index < word.length; index++) {
    if ((bytes[start + index] | 0x20) !== word.charCodeAt(index)) return false;
  }
  return true;
}
