import {
  bothUnknown,
  type Entry,
  findBothUnknown,
  instanceOf,
  type Parser,
  Row,
  requireCapacity,
  requireSize,
} from './cases.ts';
import { Layout, type RowKind } from './contest-layout.ts';
import { countWords, findWord, takePlainNumbers, wordEnd } from './contest-line.ts';
import type { Cursor } from './cursor.ts';
import { InputError } from './input-error.ts';
import { commonSpelling, MAX_NUMBER_LENGTH, parseNumber } from './number.ts';
import { CURL_HINT } from './preamble.ts';
import { plural, quote } from './wording.ts';

const COUNTING_WARNING = 'rows share a line, so the numbers were only counted, and no row was checked for its length';
const PAIRS_WARNING = 'lines of two numbers were read as all weights and then all values, not as an item a line';

/**
 * Reads the statement's format, a whole line at a time. A row may wrap, but it ends where a line ends:
 * otherwise a short row and a long one would cancel out unseen. The exception is a file that ignores lines
 * from its very start, such as one long line. That is read by counting alone.
 */
export class ContestParser implements Parser {
  readonly format = 'contest';
  private readonly cursor: Cursor;
  private readonly layout = new Layout();
  private readonly header = new Row();
  private readonly weights = new Row();
  private readonly values = new Row();
  /** The row being read, and how many numbers it needs. */
  private row = this.header;
  private wanted = 1;
  private announced = 0;
  private readonly countLine: number;
  /** If the file is read by counting: what is wrong with its start, should counting fail too. */
  private sharedLine: InputError | undefined;
  /** Held until the row's length is known to be right, since a shifted row can pair two unknowns. */
  private unknownPair: InputError | undefined;
  private pairsWarning: string | undefined;

  constructor(cursor: Cursor) {
    this.cursor = cursor;
    this.countLine = cursor.line;
  }

  get warnings(): string[] {
    const { sharedLine, pairsWarning } = this;
    if (!sharedLine) return pairsWarning ? [pairsWarning] : [];
    // Until then, a fault may still come, and says all this itself.
    const isRead = this.layout.caseNumber > this.announced;
    return isRead ? [`line ${sharedLine.place.line}: ${COUNTING_WARNING}`] : [];
  }

  next(): Entry | undefined {
    const { cursor, layout } = this;
    while (cursor.hasLine()) {
      if (!findWord(cursor)) cursor.nextLine();
      else if (layout.caseNumber > this.announced) throw this.blame(this.surplus());
      else if (this.readRow() && this.finishRow()) {
        const instance = instanceOf(this.header.numbers[1], this.weights, this.values);
        const entry = { number: layout.caseNumber++, instance };
        this.startRow('header', this.header, 2);
        return entry;
      }
    }
    if (cursor.final && layout.caseNumber <= this.announced) throw this.blame(this.shortfall());
    return undefined;
  }

  /** Adds the current line's numbers to the row. Returns whether the row is now whole. */
  private readRow(): boolean {
    const { cursor, layout, row, wanted } = this;
    const before = row.count;
    takePlainNumbers(cursor, row, wanted);
    while (findWord(cursor) && row.count < wanted) {
      row.push(this.readWord());
      if (findWord(cursor)) takePlainNumbers(cursor, row, wanted);
    }
    if (!this.sharedLine && findWord(cursor)) this.noteOverrun(row.count - before + countWords(cursor));
    else layout.addLine(cursor.line, row.count - before);

    if (row === this.values && !this.unknownPair) {
      const index = findBothUnknown(this.weights, row, before);
      if (index >= 0) this.unknownPair = bothUnknown(index, { line: cursor.line, case: layout.caseNumber });
    }
    return row.count === wanted;
  }

  /** Reads a number in any spelling that the hot loop leaves. */
  private readWord(): number {
    const { cursor, layout, row } = this;
    const start = cursor.at;
    const end = wordEnd(cursor);
    const value = commonSpelling(cursor, end);
    cursor.at = end;
    if (value >= 0) return value;

    const isItem = row !== this.header;
    const place = isItem
      ? { line: cursor.line, case: layout.caseNumber, item: row.count + 1 }
      : { line: cursor.line, column: cursor.column(start), case: layout.caseNumber || undefined };
    const header = row.count === 0 ? 'the item count' : 'the capacity';
    const name = { count: 'the case count', header, weights: 'the weight', values: 'the value' }[layout.kind];
    try {
      return parseNumber(cursor.text(start, Math.min(end, start + 4 * MAX_NUMBER_LENGTH)), name, place);
    } catch (error) {
      throw this.hintAtCurl(error as InputError);
    }
  }

  /** The line holds `count` words, which is more than the row needs. */
  private noteOverrun(count: number): void {
    const { cursor, layout } = this;
    if (layout.kind === 'count') {
      const reason = `the case count is missing: found ${count} numbers on the line where it should stand alone`;
      this.sharedLine = new InputError('missing-case-count', reason, { line: cursor.line });
      if (count === 2) throw this.hintAtCurl(this.sharedLine);
      return;
    }
    const error = layout.overrun(cursor.line, count);
    if (layout.kind !== 'header' || layout.caseNumber > 1 || count <= this.header.count) throw this.blame(error);
    this.sharedLine = error;
  }

  /** Checks a whole row and moves to the next. Returns whether that was the last row of a case. */
  private finishRow(): boolean {
    const { layout, header } = this;
    if (layout.kind === 'values') {
      if (this.unknownPair) throw this.blame(this.unknownPair);
      if (layout.looksLikePairs()) {
        this.pairsWarning ??= `line ${layout.headerLine}, case ${layout.caseNumber}: ${PAIRS_WARNING}`;
      }
      return true;
    }
    if (layout.kind === 'weights') {
      this.startRow('values', this.values, layout.size);
    } else if (layout.kind === 'header') {
      this.checkHeader(header.numbers[0], header.numbers[1]);
      layout.size = header.numbers[0];
      this.startRow('weights', this.weights, layout.size);
    } else {
      this.announced = header.numbers[0];
      if (this.announced === 0) throw new InputError('empty-input', 'the case count is 0', { line: this.countLine });
      layout.caseNumber = 1;
      this.startRow('header', header, 2);
    }
    return false;
  }

  private checkHeader(size: number, capacity: number): void {
    const place = { line: this.layout.firstLine, case: this.layout.caseNumber };
    try {
      requireSize(size, place);
      requireCapacity(capacity, place);
    } catch (error) {
      throw this.blame(error as InputError);
    }
  }

  private startRow(kind: RowKind, row: Row, wanted: number): void {
    this.layout.startRow(kind);
    this.row = row;
    this.wanted = wanted;
    row.count = 0;
  }

  private surplus(): InputError {
    const { cursor, announced } = this;
    const word = quote(cursor.text(cursor.at, Math.min(wordEnd(cursor), cursor.at + MAX_NUMBER_LENGTH)));
    const reason = `line ${this.countLine} announces ${plural(announced, 'case')}, but more follows, from ${word} on`;
    return new InputError('case-count', reason, { line: cursor.line, case: announced + 1 });
  }

  private shortfall(): InputError {
    const { layout, announced } = this;
    if (layout.kind !== 'header' || this.header.count > 0) return layout.wrongLength();
    const reason = `${plural(announced, 'case')} announced, but the input ends after ${layout.caseNumber - 1}`;
    return new InputError('case-count', reason, { line: this.countLine, case: layout.caseNumber });
  }

  /** Replaces a fault that may be a mere consequence with its likely cause. */
  private blame(error: InputError): InputError {
    const { sharedLine } = this;
    if (!sharedLine) return this.layout.suspectRow() ?? error;
    if (this.cursor.isOneLine()) return this.hintAtCurl(error);
    const reason = `${sharedLine.reason}; reading on without regard to lines fails too (${error.message})`;
    return new InputError(sharedLine.code, reason, sharedLine.place);
  }

  private hintAtCurl(error: InputError): InputError {
    if (!this.cursor.isOneLine() || (!this.sharedLine && !findWord(this.cursor))) return error;
    return new InputError(error.code, `${error.reason}; ${CURL_HINT}`, error.place);
  }
}
