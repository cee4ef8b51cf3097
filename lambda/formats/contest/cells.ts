import { COMMA, HASH, LF, QUOTE, SPACE } from '../bytes/bytes.ts';
import type { Cursor } from '../bytes/cursor.ts';
import { ambiguousAfterComma, endsGroupedNumber, isGrouped, parseNumber } from '../bytes/number.ts';
import { skipBlanks, stopsAt, wordEnd } from '../bytes/words.ts';
import { asSeen } from '../characters.ts';
import { InputError, type Place } from '../input-error.ts';
import { lineAt } from '../lines.ts';

// Rows that a spreadsheet has saved. Each line is rewritten in place with spaces, and then read like any other.

const STOPS = stopsAt();

/**
 * The comma or semicolon between the cells of a file, if its case count or its first header shows one.
 * Deciding once for the file keeps a `1,000` among spaces from ever passing for two numbers.
 */
export function separatorOf(cursor: Cursor, isCount: boolean): number | undefined {
  const [text] = asSeen(lineAt(cursor, cursor.at)).trim().split('#');
  if (/[^\s,;]\s+[^\s,;]/.test(text) || (isCount && isGrouped(text))) return undefined;
  return (/;/.exec(text) ?? /,/.exec(text))?.[0].charCodeAt(0);
}

/** Blanks out the separators and quotes of the line at the cursor. Empty cells may only pad its end. */
export function separateCells(cursor: Cursor, separator: number, caseNumber: number): void {
  const { bytes } = cursor;
  const place = (at: number): Place => ({
    line: cursor.line,
    column: cursor.column(at),
    case: caseNumber || undefined,
  });
  let empty: number | undefined;
  for (let start = cursor.at, isLast = false; !isLast; ) {
    const end = unquoteCell(bytes, start, separator);
    isLast = bytes[end] === LF;
    if (!isLast) bytes[end] = SPACE;
    const first = skipBlanks(bytes, start);
    // Further along a row, `#N/A` is a cell in error.
    if (bytes[first] === HASH && (start === cursor.at || bytes[first + 1] === SPACE)) return;
    if (first >= end) {
      empty ??= start;
    } else if (empty !== undefined) {
      throw new InputError('not-a-number', 'the cell is empty; write 0 for an unknown number', place(empty));
    } else if (start > cursor.at && separator === COMMA && endsGroupedNumber(bytes, start, end)) {
      throw ambiguousAfterComma('the cell', cursor.text(start, end), place(start));
    } else {
      const next = skipBlanks(bytes, wordEnd(bytes, first, end + 1, STOPS));
      if (next < end && bytes[next] === HASH) return;
      // Neither is a number, so this throws with the cause.
      if (next < end || bytes[first] === HASH) parseNumber(cursor.text(first, end).trim(), 'the cell', place(first));
    }
    start = end + 1;
  }
}

/** Returns where the cell ends. */
function unquoteCell(bytes: Uint8Array, start: number, separator: number): number {
  let end = start;
  for (let isQuoted = false; bytes[end] !== LF && (isQuoted || bytes[end] !== separator); end++) {
    if (bytes[end] !== QUOTE) continue;
    isQuoted = !isQuoted;
    bytes[end] = SPACE;
  }
  return end;
}
