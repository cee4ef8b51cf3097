import { InputError } from '../../lambda/formats/input-error.ts';
import { Reader } from '../../lambda/formats/reader.ts';
import { answer } from '../../lambda/tasks/answer.ts';

/** Lends pieces from one buffer, which it wipes between them, as a strict source may. */
export function* inPieces(input, sizes) {
  const bytes = Buffer.from(input);
  const lent = Buffer.alloc(Math.max(...sizes));
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const length = bytes.copy(lent, 0, at, at + sizes[turn % sizes.length]);
    yield lent.subarray(0, length);
    lent.fill('?', 0, length);
    at += length;
  }
}

/** A start, and then `filler` for ever. `source.bytes` tells how much was taken. */
export function endless(start, filler) {
  const block = Buffer.from(filler.repeat(Math.ceil(65_536 / filler.length)));
  const source = {
    bytes: 0,
    *[Symbol.iterator]() {
      yield Buffer.from(start);
      while (source.bytes < 2 ** 28) {
        source.bytes += block.length;
        yield block;
      }
      throw new Error('an endless input was read on and on');
    },
  };
  return source;
}

/** All that the shared pass makes of an input. Any exception but an `InputError` fails the test. */
export async function run(input, maxBytes = undefined) {
  const isWhole = typeof input === 'string' || ArrayBuffer.isView(input);
  const reader = new Reader(isWhole ? [Buffer.from(input)] : input, maxBytes);
  const pieces = [];
  try {
    const tally = await answer(reader, { write: (bytes) => void pieces.push(Buffer.from(bytes)), invalid() {} });
    return { text: Buffer.concat(pieces).toString(), tally, format: reader.format, warnings: reader.warnings };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { error: error.toJSON() };
  }
}
