import { CEILING } from '../../solver/problem.ts';
import { HASH, LF, SPACE } from '../bytes/bytes.ts';
import type { Cursor } from '../bytes/cursor.ts';
import { skipBlanks, stopsAt, wordEnd } from '../bytes/words.ts';
import type { Row } from '../cases.ts';

// Scanning within one whole line of contest text.

const STOPS = stopsAt();

/**
 * The hot loop: takes plain numbers, each followed by one space or the line's end, until the row holds
 * `wanted`. Stops before anything else.
 */
export function takePlainNumbers(cursor: Cursor, row: Row, wanted: number): void {
  // A number takes two bytes or more, so the bytes at hand bound the room, whatever the header announced.
  row.reserve(Math.min(wanted, row.count + ((cursor.linesEnd - cursor.at) >> 1)));
  const { bytes } = cursor;
  const { numbers } = row;
  let { count } = row;
  while (count < wanted) {
    const start = cursor.at;
    const value = cursor.digits();
    const after = bytes[cursor.at];
    if (cursor.at === start || value > CEILING || (after !== SPACE && after !== LF)) {
      cursor.at = start;
      break;
    }
    numbers[count++] = value;
    if (after === LF) break;
    cursor.at++;
  }
  row.count = count;
}

/** Moves past blanks, and says whether the line holds another word before its end or its comment. */
export function findWord(cursor: Cursor): boolean {
  if (cursor.bytes[cursor.at] === LF) return false;
  cursor.at = skipBlanks(cursor.bytes, cursor.at);
  return cursor.bytes[cursor.at] !== LF && cursor.bytes[cursor.at] !== HASH;
}

/** Where the word at the cursor ends. A `#` inside it starts no comment, so `5#3` is refused. */
export function endOfWord({ bytes, at, end }: Cursor): number {
  return wordEnd(bytes, at, end, STOPS);
}

/** How many words are left on the line. The cursor stays. */
export function countWords(cursor: Cursor): number {
  const start = cursor.at;
  let count = 0;
  for (; findWord(cursor); count++) cursor.at = endOfWord(cursor);
  cursor.at = start;
  return count;
}
