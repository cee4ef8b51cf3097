import { constants, gunzipSync } from 'node:zlib';
import { toText } from '../bytes/bytes.ts';
import { decode } from '../bytes/decode.ts';
import { spell } from '../bytes/encoding.ts';
import { isGzip } from '../bytes/peek.ts';
import type { Format } from '../cases.ts';
import { asSeen } from '../characters.ts';
import { InputError } from '../input-error.ts';
import { Reader } from '../reader.ts';
import { START_BYTES } from './archive.ts';

/**
 * What a file's first bytes read as. `titled` is an input below some text, which may as well be a document that quotes
 * a sample. `unknown` is for bytes that are damaged, or hold only comments.
 */
export type Reading = 'input' | 'titled' | 'answers' | 'text' | 'binary' | 'unknown';

/** A longer text above the cases makes a file a document. */
const TITLE_LENGTH = 1024;

/** These match text whose comments are gone, and whose cells and numbers have spaces between them. */
const CONTEST = {
  /** Yes and a number, or a verdict at a line's end. */
  answers: /^\s*(no\s+)*(yes\s+-?\d|(yes|no) *(\n|$))/i,
  /** The case count on a line of its own, and then a case's two numbers. */
  opening: /^\s*\d+ *\n\s*\d+ +\d/,
  /** Any three numbers at the very start. */
  start: /^\s*(\+?\d[\d.e+]*\s+){3}/i,
  /** The opening on any line, or a whole case's worth of numbers on one. */
  sign: /^ *\d+ *\n\s*\d+ +\d|^ *(\d+ +){4}\d/m,
};
const JSON_TEXT = {
  /** A result has no capacity. */
  answers: /^\s*[[{](?!.*"capacity").*"solvable"\s*:/is,
  opening: /^\s*[[{].*("capacity"|"weights".*"values")\s*:/is,
  start: /^\s*[[{][\s{]*"(weights|values)"/i,
  sign: /"(capacity|weights|values)"\s*:/i,
};

/**
 * A file is an input if it opens plainly as one, whatever follows. If it opens in any other way, it must show a sign
 * of cases, and the reader must find no fault in its first bytes.
 */
export async function readingOf(start: Uint8Array, isWhole: boolean): Promise<Reading> {
  const plain = gunzipped(start.subarray(0, START_BYTES));
  if (!plain) return 'unknown';
  const bytes = plain.subarray(0, START_BYTES);
  const text = await textOf(bytes);
  if (text === undefined) return 'binary';
  const isCut = !isWhole || Math.max(start.length, plain.length) > START_BYTES;
  const json = asSeen(text).replace(/^[ \t]*#.*\n?/gm, '');
  const contest = json.replace(/#.*|[\t,;"\ufffd]/g, ' ');
  if (isCut && json.trim() === '') return 'unknown';
  if (CONTEST.answers.test(contest) || JSON_TEXT.answers.test(json)) return 'answers';
  if (CONTEST.opening.test(contest) || JSON_TEXT.opening.test(json)) return 'input';

  const format = await faultlessFormat(bytes, isCut);
  if (!format) return 'text';
  const [patterns, data] = format === 'contest' ? [CONTEST, contest] : [JSON_TEXT, json];
  if (patterns.start.test(data)) return 'input';
  return patterns.sign.test(data.slice(0, TITLE_LENGTH)) ? 'titled' : 'text';
}

/** It inflates all that it is given, a thousandfold at worst. */
function gunzipped(start: Uint8Array): Uint8Array | undefined {
  try {
    return isGzip(spell(start.subarray(0, 2))) ? gunzipSync(start, { finishFlush: constants.Z_SYNC_FLUSH }) : start;
  } catch {
    return undefined;
  }
}

/** As much as can be decoded. Undefined if it is no text at all. */
async function textOf(bytes: Uint8Array): Promise<string | undefined> {
  let text = '';
  try {
    for await (const chunk of decode([bytes], Number.POSITIVE_INFINITY)) text += toText(chunk);
    return text;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return text || undefined;
  }
}

/** The format that the reader takes the bytes for. Undefined if it finds a fault. */
async function faultlessFormat(bytes: Uint8Array, isCut: boolean): Promise<Format | undefined> {
  const more = new Error('the rest was not read');
  function* chunks(): Generator<Uint8Array> {
    yield bytes;
    if (isCut) throw more;
  }
  const reader = new Reader(chunks());
  try {
    for await (const { error } of reader) if (error) return undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    if (error !== more) throw error;
  }
  return reader.format;
}
