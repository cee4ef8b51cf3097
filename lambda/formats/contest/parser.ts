import { HASH, TAB } from '../bytes/bytes.ts';
import type { Cursor } from '../bytes/cursor.ts';
import { commonSpelling, MAX_NUMBER_LENGTH, parseNumber } from '../bytes/number.ts';
import {
  bothUnknown,
  type Entry,
  findBothUnknown,
  instanceOf,
  type Parser,
  Row,
  requireCapacity,
  requireSize,
} from '../cases.ts';
import { InputError } from '../input-error.ts';
import { CURL_HINT } from '../lines.ts';
import { plural } from '../wording.ts';
import { Blame, type RowKind } from './blame.ts';
import { cellInError, refuseGroupedCells, separateCells, separatorOf } from './cells.ts';
import { countWords, endOfWord, findWord, takePlainNumbers } from './line.ts';
import { Postscript } from './postscript.ts';

const COUNTING_WARNING = 'rows share a line, so the numbers were only counted, and no row was checked for its length';
const CELL_WARNING = "skipped a comment that looks like a spreadsheet's cell in error";
const PAIRS_WARNING = 'lines of two numbers were read as all weights and then all values, not as an item a line';

/**
 * Reads the statement's format, a whole line at a time. A row may wrap, but it ends where a line ends:
 * otherwise a short row and a long one would cancel out unseen. The exception is a file with several rows
 * on its first lines, such as one long line. That is read by counting alone.
 */
export class ContestParser implements Parser {
  readonly format = 'contest';
  private readonly cursor: Cursor;
  private readonly blame = new Blame();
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
  /** What stands between the cells, if a spreadsheet saved the file. */
  private separator: number | undefined;
  /** Read as a comment, and blamed only if the numbers then fail to add up. */
  private errorCell: InputError | undefined;
  /** Set once the last case has been read. */
  private postscript: Postscript | undefined;

  constructor(cursor: Cursor) {
    this.cursor = cursor;
    this.countLine = cursor.line;
  }

  get warnings(): string[] {
    const { sharedLine, pairsWarning, errorCell, postscript } = this;
    // Before the last case, a fault may still come, and says all this itself.
    const counting = sharedLine && postscript && `line ${sharedLine.place.line}: ${COUNTING_WARNING}`;
    const cell = errorCell && postscript && `line ${errorCell.place.line}: ${CELL_WARNING}`;
    return [sharedLine ? counting : pairsWarning, cell, postscript?.warning].filter((warning) => warning !== undefined);
  }

  next(): Entry | undefined {
    const { cursor, blame, postscript } = this;
    while (cursor.hasLine()) {
      if (cursor.at === cursor.lineStart) this.startLine();
      if (!findWord(cursor)) this.endLine();
      else if (postscript) this.refuse(postscript.skipLine(cursor));
      else if (this.readRow() && this.finishRow()) {
        const instance = instanceOf(this.header.numbers[1], this.weights, this.values);
        if (blame.caseNumber === this.announced) this.postscript = new Postscript(this.announced, this.countLine);
        this.startRow('header', this.header, 2);
        return { number: blame.caseNumber++, instance };
      }
    }
    if (cursor.final) this.refuse(postscript ? postscript.fault() : this.shortfall());
    return undefined;
  }

  private startLine(): void {
    const { cursor, blame, header } = this;
    const isAtStart = blame.caseNumber <= 1 && header.count === 0;
    if (isAtStart) this.separator ??= separatorOf(cursor, blame.kind === 'count');
    if (!this.separator || this.postscript) return;
    if (this.separator === TAB) refuseGroupedCells(cursor, blame.caseNumber);
    else separateCells(cursor, this.separator, blame.caseNumber);
  }

  private endLine(): void {
    const { cursor } = this;
    if (cursor.bytes[cursor.at] === HASH && !this.postscript)
      this.errorCell ??= cellInError(cursor, this.blame.caseNumber);
    cursor.nextLine();
  }

  /** Adds the current line's numbers to the row. Returns whether the row is now whole. */
  private readRow(): boolean {
    const { cursor, blame, row, wanted } = this;
    const before = row.count;
    takePlainNumbers(cursor, row, wanted);
    while (findWord(cursor) && row.count < wanted) {
      row.push(this.readWord());
      if (findWord(cursor)) takePlainNumbers(cursor, row, wanted);
    }
    if (!this.sharedLine && findWord(cursor)) this.noteOverrun(row.count - before + countWords(cursor));
    else blame.addLine(cursor.line, row.count - before);

    if (row === this.values && !this.unknownPair) {
      const index = findBothUnknown(this.weights, row, before);
      if (index >= 0) this.unknownPair = bothUnknown(index, { line: cursor.line, case: blame.caseNumber });
    }
    return row.count === wanted;
  }

  /** Reads a number in any spelling that the hot loop leaves. */
  private readWord(): number {
    const { cursor, blame, row } = this;
    const start = cursor.at;
    const end = endOfWord(cursor);
    const value = commonSpelling(cursor, end);
    cursor.at = end;
    if (value >= 0) return value;

    const isItem = row !== this.header;
    const place = isItem
      ? { line: cursor.line, case: blame.caseNumber, item: row.count + 1 }
      : { line: cursor.line, column: cursor.column(start), case: blame.caseNumber || undefined };
    const header = row.count === 0 ? 'the item count' : 'the capacity';
    const name = { count: 'the case count', header, weights: 'the weight', values: 'the value' }[blame.kind];
    try {
      return parseNumber(cursor.text(start, Math.min(end, start + 4 * MAX_NUMBER_LENGTH)), name, place);
    } catch (error) {
      throw this.hintAtCurl(error as InputError);
    }
  }

  /** The line holds `count` words, which is more than the row needs. */
  private noteOverrun(count: number): void {
    const { cursor, blame } = this;
    if (blame.kind === 'count') {
      const reason = `the case count is missing: found ${count} numbers on the line where it should stand alone`;
      this.sharedLine = new InputError('missing-case-count', reason, { line: cursor.line });
      if (count === 2) throw this.hintAtCurl(this.sharedLine);
      return;
    }
    const error = blame.overrun(cursor.line, count);
    if (blame.kind !== 'header' || blame.caseNumber > 1 || count <= this.header.count) throw this.cause(error);
    this.sharedLine = error;
  }

  /** Checks a whole row and moves to the next. Returns whether that was the last row of a case. */
  private finishRow(): boolean {
    const { blame, header } = this;
    if (blame.kind === 'values') {
      if (this.unknownPair) throw this.cause(this.unknownPair);
      if (blame.looksLikePairs()) {
        this.pairsWarning ??= `line ${blame.headerLine}, case ${blame.caseNumber}: ${PAIRS_WARNING}`;
      }
      return true;
    }
    if (blame.kind === 'weights') {
      this.startRow('values', this.values, blame.size);
    } else if (blame.kind === 'header') {
      this.checkHeader(header.numbers[0], header.numbers[1]);
      blame.size = header.numbers[0];
      this.startRow('weights', this.weights, blame.size);
    } else {
      this.announced = header.numbers[0];
      if (this.announced === 0) throw new InputError('empty-input', 'the case count is 0', { line: this.countLine });
      blame.caseNumber = 1;
      this.startRow('header', header, 2);
    }
    return false;
  }

  private checkHeader(size: number, capacity: number): void {
    const place = { line: this.blame.firstLine, case: this.blame.caseNumber };
    try {
      requireSize(size, place);
      requireCapacity(capacity, place);
    } catch (error) {
      throw this.cause(error as InputError);
    }
  }

  private startRow(kind: RowKind, row: Row, wanted: number): void {
    this.blame.startRow(kind);
    this.row = row;
    this.wanted = wanted;
    row.count = 0;
  }

  private shortfall(): InputError {
    const { blame, announced } = this;
    if (this.header.count > 0) return blame.wrongLength();
    const reason = `${plural(announced, 'case')} announced, but the input ends after ${blame.caseNumber - 1}`;
    return new InputError('case-count', reason, { line: this.countLine, case: blame.caseNumber });
  }

  private refuse(fault: InputError | undefined): void {
    if (fault) throw this.cause(fault);
  }

  /** Replaces a fault that may be a mere consequence with its likely cause. */
  private cause(error: InputError): InputError {
    const { errorCell, sharedLine } = this;
    if (errorCell) return errorCell;
    if (!sharedLine) return this.blame.suspectRow() ?? error;
    if (this.cursor.isOneLine()) return this.hintAtCurl(error);
    const reason = `${sharedLine.reason}; reading on without regard to lines fails too (${error.message})`;
    return new InputError(sharedLine.code, reason, sharedLine.place);
  }

  private hintAtCurl(error: InputError): InputError {
    if (!this.cursor.isOneLine() || (!this.sharedLine && !findWord(this.cursor))) return error;
    return new InputError(error.code, `${error.reason}; ${CURL_HINT}`, error.place);
  }
}
