import { type Chunks, concat, iterate, joined } from './bytes.ts';
import { spell } from './encoding.ts';

/** Enough to tell any kind of file. A tar's signature is the last to come. */
const HEAD_BYTES = 265;
/** The size of an empty zip. */
export const SMALLEST_ZIP = 22;
/** A first member, the end of an empty zip, or the first part of a split one. */
const ZIP_STARTS = ['PK\x03\x04', 'PK\x05\x06', 'PK\x07\x08'];

/** A file's first bytes, as one character each, and the whole of it again. */
export async function peek(source: Chunks): Promise<[head: string, all: Chunks]> {
  const rest = iterate(source);
  let start: Uint8Array = new Uint8Array(0);
  while (start.length < HEAD_BYTES) {
    const { value, done } = await rest.next();
    if (done) break;
    start = start.length === 0 && value.length >= HEAD_BYTES ? value : concat(start, value);
  }
  return [spell(start.subarray(0, HEAD_BYTES)), joined(start, rest)];
}

export function isZip(head: string): boolean {
  return head.length >= SMALLEST_ZIP && ZIP_STARTS.includes(head.slice(0, 4));
}

export function isGzip(head: string): boolean {
  return head.startsWith('\x1f\x8b');
}
