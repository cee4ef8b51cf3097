import { HASH, LF } from './bytes/bytes.ts';
import type { Cursor } from './bytes/cursor.ts';
import { asSeen } from './characters.ts';
import { InputError } from './input-error.ts';

// What a line is, where it may be something other than data: before the cases, between them and after them.

export const CURL_HINT = 'the input has no line breaks: if curl sent it, use --data-binary, since -d strips them';

/** How much of a line tells what it is. */
const GLANCE = 256;

const BLANK = /^[\s,;]*$|^(`{3,}|~{3,})\s*([\w+-]+\s*)?$/;
const NUMBER_LIKE = String.raw`[+\-.]?\d[\d.,;'"_eE+\-]*`;
/** Starts with a number, and no word follows: `6`, but not `2025 Chengdu` or `2025-10-26`. */
const NUMBERS = new RegExp(String.raw`^(?!\d{4}-\d\d-)"?${NUMBER_LIKE}[\s\x1a\ufffd]*($|#|(?<=[\s\ufffd])[+\-]?\d)`);
/** An object or an array, but not `[Input]`. */
const JSON_START = /^\{|^null\s*$|^\[(?!\s*(?!null|true|false)[A-Za-z\u00a1-\ufffd])/;
/** What is left of a case that has lost its start: a key, its end, or the opening of the next. */
const JSON_SCRAP = /"\s*:\s*\[|"(id|capacity)"\s*:|\],\s*"|^([^{]*([\]"\d]|null)\s*)?\}[\s,]*$|\{"|^[^A-Za-z]*\{\s*$/i;
/** A comment may hold anything, after numbers too. */
const COMMENTED = /^[\d\s]+#|^\/\/[\s{]/;

/**
 * The kind of the line that starts with `text`, which is not a blank.
 * `nothing` is a blank line, a spreadsheet's empty row, a comment or a Markdown fence.
 */
export function kindOf(text: string): 'nothing' | 'json' | 'numbers' | 'text' {
  const seen = asSeen(text);
  if (BLANK.test(seen)) return 'nothing';
  // A full-width bracket starts a title.
  if ((text[0] === seen[0] && JSON_START.test(seen)) || (JSON_SCRAP.test(text) && !COMMENTED.test(text))) return 'json';
  return NUMBERS.test(seen) ? 'numbers' : 'text';
}

/** A `#` that is glued to a case, or that stands where a case was cut, is no comment. It would hide cases. */
const HIDING = /^[},]#.*"(capacity|weights|values)"|^.?#(?![\s#{[])([^{]*"(capacity|weights|values)"|.*\},?\{\s*")/is;

/** Call for the comment at `at`, once its line is whole. */
export function refuseHiddenCases(cursor: Cursor, at: number, caseNumber?: number): void {
  const text = cursor.text(Math.max(0, at - 1), cursor.lineEnd());
  if (!(cursor.isOneLine() ? /\{\s*"/ : HIDING).test(text)) return;
  const advice = cursor.isOneLine() ? CURL_HINT : 'if it is one, put it on a line of its own, after "# "';
  const place = { line: cursor.line, column: cursor.column(at), case: caseNumber };
  throw new InputError('bad-json', `a comment seems to hide more cases; ${advice}`, place);
}

/** Whether enough of the line from `start` on has arrived to tell its kind. */
export function hasGlance(cursor: Cursor, start: number): boolean {
  return start < cursor.linesEnd || cursor.end - start >= GLANCE;
}

/** At most `length` bytes of the line from `start` on. A comment is empty. */
export function lineAt(cursor: Cursor, start: number, length: number = GLANCE): string {
  const { bytes } = cursor;
  if (bytes[start] === LF || bytes[start] === HASH) return '';
  const limit = Math.min(start + length, cursor.end);
  const end = bytes.subarray(0, limit).indexOf(LF, start);
  return cursor.text(start, end < 0 ? limit : end);
}
