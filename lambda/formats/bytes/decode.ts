// biome-ignore-all lint/suspicious/noControlCharactersInRegex: files' signatures hold them
import { InputError } from '../input-error.ts';
import { formatBytes } from '../limits.ts';
import { type Chunks, CR, LF } from './bytes.ts';
import { encodingOf, toUtf8 } from './encoding.ts';
import { gunzip } from './gunzip.ts';
import { isGzip, peek } from './peek.ts';

const SEND_TEXT = 'send the cases as plain text or JSON, or gzip that';
const SEND_ZIP =
  'a zip of tests can go to the input bucket, to a job (POST /v1/jobs) or to knapsack solve FILE -o PATH';
const REPACK = 'unpack it, or pack the tests as a zip';
export const SEND_FILE = 'send the file itself, as with curl --data-binary or curl -T';

/** What a file that starts so is, and what to do about it if not `SEND_TEXT`. */
const NOT_CASES: readonly (readonly [start: RegExp, kind: string, advice?: string])[] = [
  [/^PK\x03\x04/, 'a zip archive, or a workbook or document (xlsx, docx)', `${SEND_ZIP}; otherwise ${SEND_TEXT}`],
  [/^PK\x05\x06/, 'an empty zip archive'],
  [/^\xd0\xcf\x11\xe0/, 'an Office workbook or document (xls, doc)'],
  [/^%PDF-/, 'a PDF'],
  [/^\{\\rtf/, 'a rich text document (rtf)'],
  [/^BZh/, 'compressed with bzip2'],
  [/^\xfd7zXZ/, 'compressed with xz'],
  [/^\x28\xb5\x2f\xfd/, 'compressed with zstd'],
  [/^7z\xbc\xaf/, 'a 7z archive', REPACK],
  [/^\x1f\x8b/, 'a gzip inside a gzip'],
  [/^\xff\xfe\0\0|^\0\0\xfe\xff/, 'in UTF-32'],
  [/^\s*--\S+\r?\ncontent-[\w-]+:/i, 'wrapped in a form upload (multipart/form-data)', SEND_FILE],
];

const BINARY = [
  undefined,
  'binary data, such as a tar archive or a picture',
  `${SEND_TEXT}; if it is an archive, ${REPACK}`,
];

/**
 * Undoes how a file was saved: gzip, UTF-16, a byte-order mark and every line end but LF.
 * A clean file passes through without a copy. `maxBytes` bounds the size after decompression.
 */
export async function* decode(source: Chunks, maxBytes: number): AsyncGenerator<Uint8Array> {
  let [head, chunks] = await peek(source);
  if (isGzip(head)) [head, chunks] = await peek(gunzip(chunks));
  const encoding = encodingOf(head);
  const match = NOT_CASES.find(([start]) => start.test(head));
  if (match || !encoding) {
    const [, kind, advice = SEND_TEXT] = match ?? BINARY;
    throw new InputError('unsupported-file', `the file is ${kind}; ${advice}`);
  }
  yield* unifyLineEnds(toUtf8(limit(chunks, maxBytes), encoding, head));
}

async function* limit(chunks: Chunks, maxBytes: number): AsyncGenerator<Uint8Array> {
  let room = maxBytes;
  for await (const chunk of chunks) {
    yield chunk.length > room ? chunk.subarray(0, room) : chunk;
    room -= chunk.length;
    if (room < 0) throw tooLarge(maxBytes);
  }
}

export function tooLarge(maxBytes: number): InputError {
  return new InputError('input-too-large', `the input is over the limit of ${formatBytes(maxBytes)}, uncompressed`);
}

/** CR LF, CR CR LF and a lone CR each become one LF. */
async function* unifyLineEnds(chunks: Chunks): AsyncGenerator<Uint8Array> {
  // What a CR means depends on the next two bytes, so up to two wait here for the next chunk.
  let waiting = 0;
  let unified = new Uint8Array(0);
  for await (const chunk of chunks) {
    if (waiting === 0 && !chunk.includes(CR)) {
      yield chunk;
      continue;
    }
    if (unified.length < chunk.length + 2) unified = new Uint8Array(chunk.length + 2);
    const [length, left] = replaceCarriageReturns(chunk, waiting, unified);
    waiting = left;
    yield unified.subarray(0, length);
  }
  yield new Uint8Array(waiting).fill(LF);
}

function replaceCarriageReturns(chunk: Uint8Array, carried: number, into: Uint8Array): [length: number, left: number] {
  let length = 0;
  let waiting = carried;
  for (let at = 0; at < chunk.length; at++) {
    const byte = chunk[at];
    if (byte === CR) {
      if (waiting === 2) into[length++] = LF;
      else waiting++;
      continue;
    }
    for (; waiting > 0; waiting--) if (byte !== LF) into[length++] = LF;
    into[length++] = byte;
  }
  return [length, waiting];
}
