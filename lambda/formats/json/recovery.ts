import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  HASH,
  LF,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
} from '../bytes/bytes.ts';
import type { Cursor } from '../bytes/cursor.ts';
import { skipBlanks } from '../bytes/words.ts';
import { LIMITS } from '../limits.ts';
import { hasGlance } from '../lines.ts';
import { keyAt } from './case.ts';
import { OUT_OF_BYTES, stringEnd } from './scanner.ts';

/**
 * Moves from the start of a broken case to the start of the next. That is the first of these:
 *
 * - the next line, if cases take a line each;
 * - a line that opens an object and is indented no further than the broken case;
 * - an object that stands where no value could, as when a record is cut off and the next follows on its line;
 * - an object that is a whole case, wherever it stands.
 *
 * The broken case's own syntax is not trusted: one lost quote would turn all that follows inside out.
 */
export function skipBrokenCase(cursor: Cursor, linePerCase: boolean): void {
  const { bytes } = cursor;
  const indent = cursor.column();
  const { at: start } = cursor;
  skipComment(cursor);
  for (let previous = 0; ; ) {
    const byte = byteAt(cursor, cursor.at);
    if (byte === OPEN_BRACE && cursor.at > start && startsCase(cursor, previous)) return;
    if (byte !== LF) {
      previous = byte;
      cursor.at = skipBlanks(bytes, cursor.at + 1);
      continue;
    }
    cursor.nextLine();
    if (linePerCase || (cursor.final && cursor.at === cursor.end)) return;
    cursor.at = skipBlanks(bytes, cursor.at);
    if (bytes[cursor.at] === OPEN_BRACE && cursor.column() <= indent) return;
    skipComment(cursor);
  }
}

/** A case in a comment was taken out, also after `//`, which is an error but is meant as one. */
function skipComment(cursor: Cursor): void {
  if (!hasGlance(cursor, cursor.at)) throw OUT_OF_BYTES;
  const isComment =
    cursor.bytes[cursor.at] === HASH || (cursor.column() === 1 && cursor.text(cursor.at, cursor.at + 3) === '// ');
  while (isComment && byteAt(cursor, cursor.at) !== LF) cursor.at++;
}

/** Whether the `{` at the cursor, which comes after the byte `previous`, starts a case. */
function startsCase(cursor: Cursor, previous: number): boolean {
  const key = nextMark(cursor, cursor.at + 1);
  const keyEnd = cursor.bytes[key] === QUOTE ? stringEnd(cursor, key) : undefined;
  if (keyEnd === undefined || cursor.bytes[nextMark(cursor, keyEnd)] !== COLON) return false;
  if (previous !== COLON && previous !== COMMA && previous !== OPEN_BRACKET) return true;
  const end = endOfCase(cursor);
  if (end === undefined) return false;
  // What goes on like the inside of an object or array was nested after all.
  const next = nextMark(cursor, end);
  if (cursor.bytes[next] === COMMA) return cursor.bytes[nextMark(cursor, next + 1)] !== QUOTE;
  return cursor.bytes[next] !== CLOSE_BRACE && cursor.bytes[next] !== CLOSE_BRACKET;
}

/** Where the object at the cursor ends, if it does, and has most of a case's keys. */
function endOfCase(cursor: Cursor): number | undefined {
  let keys = 0;
  let depth = 0;
  for (let at = cursor.at; depth <= LIMITS.jsonDepth && !(cursor.final && at === cursor.end); ) {
    const byte = byteAt(cursor, at);
    const end = byte === QUOTE ? stringEnd(cursor, at) : at + 1;
    if (end === undefined || byte === BACKSLASH) return undefined;
    if (byte === QUOTE && depth === 1 && (keyAt(cursor, at, end) ?? 'id') !== 'id') keys++;
    if (byte === OPEN_BRACE || byte === OPEN_BRACKET) depth++;
    if ((byte === CLOSE_BRACE || byte === CLOSE_BRACKET) && --depth === 0) return keys >= 2 ? end : undefined;
    at = end;
  }
  return undefined;
}

/** The first position from `from` on that holds no blank and no line end, or the end of the input. */
function nextMark(cursor: Cursor, from: number): number {
  let at = skipBlanks(cursor.bytes, from);
  while (!(cursor.final && at === cursor.end) && byteAt(cursor, at) === LF) at = skipBlanks(cursor.bytes, at + 1);
  return at;
}

function byteAt(cursor: Cursor, at: number): number {
  if (!cursor.hasCharacter(at)) throw OUT_OF_BYTES;
  return cursor.bytes[at];
}
