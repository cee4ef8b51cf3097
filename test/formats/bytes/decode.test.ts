import { gzipSync } from 'node:zlib';
import { decode } from '../../../lambda/formats/bytes/decode.ts';
import { isZip, peek } from '../../../lambda/formats/bytes/peek.ts';
import { inPieces } from '../../support/streams.ts';

const latin1 = (text) => Buffer.from(text, 'latin1');
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');

/** The text, and then the error's code or message in brackets. */
async function decoded(file, size = 2 ** 20, maxBytes = Number.POSITIVE_INFINITY) {
  const pieces = [];
  try {
    for await (const piece of decode(inPieces(file, [size]), maxBytes)) pieces.push(Buffer.from(piece));
    return Buffer.concat(pieces).toString();
  } catch ({ code, message }) {
    return `${Buffer.concat(pieces)}[${code === 'unsupported-file' ? message : code}]`;
  }
}

it.each([
  ['runs of CR', 'a\r\rb\r\r\r\nc\r\r\r\rd\r', 'a\n\nb\n\nc\n\n\n\nd\n'],
  ['a byte-order mark', '\ufeffa', 'a'],
  ['UTF-16 that ends in half a character', Buffer.concat([utf16('a'), latin1('b')]), 'a\ufffd'],
  ['a zero byte past the start', `${'a'.repeat(128)}\0`, `${'a'.repeat(128)}\0`],
  ['text that has "ustar" where a tar does', `${'a'.repeat(257)}ustar a`, `${'a'.repeat(257)}ustar a`],
])('decodes %s in chunks of any size', async (_, file, text) => {
  for (const size of [1, 2, 3, 999]) expect(await decoded(file, size)).toBe(text);
});

it('passes on all that comes before a fault, and no more', async () => {
  expect(await decoded('abcdef', 4, 5)).toBe('abcde[input-too-large]');
  const start = `1\n${'a'.repeat(5000)}`;
  for (const size of [4000, 9999]) expect(await decoded(`${start}\0b\0`, size)).toBe(`${start}[bad-encoding]`);
});

it('finds UTF-8 inside UTF-16 in a chunk that has no zero byte', async () => {
  const file = Buffer.concat([utf16('日本語'.repeat(50)), latin1('"weights"')]);
  expect(await decoded(file, 20)).toContain('[bad-encoding]');
});

it.each([
  ['a zero byte at the start', `1\n${'a'.repeat(125)}\0`, 'binary data'],
  ['an empty zip', 'PK\x05\x06', 'an empty zip'],
  ['a workbook', '\xd0\xcf\x11\xe0', 'an Office workbook'],
  ['rich text', '{\\rtf1', 'a rich text document'],
  ['bzip2', 'BZh9', 'compressed with bzip2'],
  ['xz', '\xfd7zXZ', 'compressed with xz'],
  ['zstd', '\x28\xb5\x2f\xfd', 'compressed with zstd'],
  ['UTF-32LE', '\xff\xfe\0\0', 'in UTF-32'],
  ['UTF-32BE', '\0\0\xfe\xff', 'in UTF-32'],
])('names %s', async (_, start, description) => {
  expect(await decoded(latin1(start))).toContain(`[the file is ${description}`);
});

it('names a gzip inside a gzip', async () => {
  expect(await decoded(gzipSync(gzipSync('1')))).toContain('[the file is a gzip inside a gzip');
});

it('takes for a zip only what starts as one, and is as long as an empty one', async () => {
  const starts = ['PK\x03\x04', 'PK\x05\x06', 'PK\x07\x08', 'PK\x03\x03'];
  const heads = [...starts.map((start) => start.padEnd(22)), starts[0].padEnd(21)];
  const peeked = await Promise.all(heads.map((head) => peek(inPieces(head, [3]))));
  expect(peeked.map(([head]) => isZip(head))).toEqual([true, true, true, false, false]);
});
