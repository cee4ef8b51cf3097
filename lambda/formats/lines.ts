import { HASH, LF } from './bytes/bytes.ts';
import type { Cursor } from './bytes/cursor.ts';
import { asSeen } from './characters.ts';

// What a line is, where it may be something other than data: before the cases, between them and after them.

export const CURL_HINT = 'the input has no line breaks: if curl sent it, use --data-binary, since -d strips them';

/** How much of a line tells what it is. */
const GLANCE = 256;

/** `nothing` is a blank line, a comment or a Markdown fence. */
export type LineKind = 'nothing' | 'json' | 'numbers' | 'text';

const FENCE = /^(`{3,}|~{3,})\s*[\w+-]*\s*$/;
const NUMBER_LIKE = String.raw`[+\-.]?\d[\d.,;'"_eE+\-]*`;
/** Starts with a number, and no word follows: `6`, but not `2025 Chengdu` or `2025-10-26`. */
const NUMBERS = new RegExp(String.raw`^(?!\d{4}-\d\d-)"?${NUMBER_LIKE}[\s\x1a\ufffd]*($|#|(?<=[\s\ufffd])[+\-]?\d)`);
/** An object or an array, but not `[Input]`. */
const JSON_START = /^\{|^null\s*$|^\[(?!\s*(?!null|true|false)[A-Za-z\u00a1-\ufffd])/;
/** What is left of a case that has lost its start: a key, or a bracket without its partner. */
const JSON_SCRAP = /"\s*:\s*\[|(id|capacity)"\s*:|\{("|\s*$)|^[^{#]*\}|^[^[#]*\]/i;

/** The kind of the line that starts with `text`, which is not a blank. */
export function kindOf(text: string): LineKind {
  const seen = asSeen(text);
  if (seen === '' || FENCE.test(seen)) return 'nothing';
  if (JSON_START.test(seen) || (JSON_SCRAP.test(seen) && !seen.startsWith('//') && !isCommented(seen))) return 'json';
  return NUMBERS.test(seen) ? 'numbers' : 'text';
}

/** Numbers, and then a comment, which may hold anything. */
function isCommented(text: string): boolean {
  return /^[\d\s]+#/.test(text);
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
