import { HASH, LF, QUOTE, SPACE } from '../bytes/bytes.ts';
import type { Cursor } from '../bytes/cursor.ts';
import { endsGroupedNumber, isGrouped } from '../bytes/number.ts';
import { skipBlanks, stopsAt, wordEnd } from '../bytes/words.ts';
import { asSeen } from '../characters.ts';
import { InputError, type InputErrorCode } from '../input-error.ts';
import { lineAt } from '../lines.ts';
import { quote } from '../wording.ts';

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
  const fault = (code: InputErrorCode, reason: string, at: number): InputError =>
    new InputError(code, reason, { line: cursor.line, column: cursor.column(at), case: caseNumber || undefined });
  let empty: number | undefined;
  for (let start = cursor.at, isLast = false; !isLast; ) {
    const end = unquoteCell(bytes, start, separator);
    isLast = bytes[end] === LF;
    if (!isLast) bytes[end] = SPACE;
    const first = skipBlanks(bytes, start);
    if (bytes[first] === HASH) return;
    if (first >= end) {
      empty ??= start;
    } else {
      if (empty !== undefined) throw fault('not-a-number', 'the cell is empty; write 0 for an unknown number', empty);
      const next = skipBlanks(bytes, wordEnd(bytes, first, end + 1, STOPS));
      if (next < end && bytes[next] === HASH) return;
      if (next < end || (start > cursor.at && endsGroupedNumber(bytes, start, end))) {
        const cell = quote(cursor.text(first, end).trim());
        throw fault(
          'ambiguous-number',
          `the cell ${cell} is ambiguous; write one number, with no thousands separator`,
          first,
        );
      }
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
