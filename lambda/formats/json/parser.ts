import { CLOSE_BRACKET, HASH, OPEN_BRACE, OPEN_BRACKET, skipBlanks } from '../bytes/bytes.ts';
import type { Cursor } from '../bytes/cursor.ts';
import type { Entry, Format, Parser } from '../cases.ts';
import { InputError, type Place } from '../input-error.ts';
import { formatBytes, LIMITS } from '../limits.ts';
import { CURL_HINT } from '../preamble.ts';
import { JsonCaseReader } from './case.ts';
import { JsonScanner, OUT_OF_BYTES } from './scanner.ts';

interface Mark {
  readonly at: number;
  readonly line: number;
  readonly lineStart: number;
}

/**
 * Splits JSON into cases: the elements of an array, or values one after another, as in JSON Lines.
 *
 * A case is parsed in one go from the bytes at hand. If they run out, it is parsed again when they have
 * doubled, which keeps the total work linear and spares a first pass to find the case's end.
 */
export class JsonParser implements Parser {
  format: Format;
  private readonly cursor: Cursor;
  private readonly scanner: JsonScanner;
  private readonly reader: JsonCaseReader;
  private state: 'first' | 'next' | 'closed' = 'first';
  private cases = 0;
  private retryAt = 0;
  /** Where to go back to if the bytes run out. */
  private start: Mark;
  /** Whether cases take one line each, so that a broken one is known to end with its line. */
  private linePerCase = false;

  constructor(cursor: Cursor) {
    this.cursor = cursor;
    this.scanner = new JsonScanner(cursor);
    this.reader = new JsonCaseReader(this.scanner);
    cursor.at = skipBlanks(cursor.bytes, cursor.at);
    this.format = cursor.bytes[cursor.at] === OPEN_BRACKET ? 'json-array' : 'json';
    if (this.format === 'json-array') cursor.at++;
    this.start = this.mark();
  }

  next(): Entry | undefined {
    const { cursor } = this;
    if (!cursor.final && cursor.end - cursor.at < this.retryAt) return undefined;
    this.retryAt = 0;
    this.start = this.mark();
    this.scanner.caseNumber = this.cases + 1;
    try {
      const entry = this.format === 'json-array' ? this.nextInArray() : this.nextInSequence();
      if (entry) this.cases++;
      return entry;
    } catch (error) {
      if (error !== OUT_OF_BYTES) throw error;
      this.rewind(this.start);
      if (cursor.final) throw this.cutOff('the input ends before the array is closed', this.scanner.place());
      // The margin is for what must be seen beyond a case, to know that it has ended.
      if (cursor.end - cursor.at > LIMITS.caseBytes + 1024) throw this.tooLarge();
      this.waitForMore();
      return undefined;
    }
  }

  private nextInArray(): Entry | undefined {
    const { scanner } = this;
    if (this.state !== 'closed') {
      const more = this.state === 'first' ? !scanner.take(CLOSE_BRACKET) : scanner.more(CLOSE_BRACKET);
      if (more) {
        const entry = this.readElement();
        this.state = 'next';
        return entry;
      }
      this.state = 'closed';
    }
    scanner.caseNumber = 0;
    if (this.hasValue()) throw scanner.unexpected('nothing after the array');
    return undefined;
  }

  /** Broken syntax spoils an array, since its later elements can no longer be told apart. */
  private readElement(): Entry {
    this.scanner.peek();
    const start = this.mark();
    try {
      return this.readCase(start);
    } catch (error) {
      if (error === OUT_OF_BYTES && this.cursor.final) throw this.cutOff('the input ends inside this case', start);
      if (!(error instanceof InputError) || error.code !== 'too-deep') throw error;
      this.recover(start, error, () => this.scanner.skipBalanced());
      return this.invalid(error);
    }
  }

  private nextInSequence(): Entry | undefined {
    if (!this.hasValue()) return undefined;
    if (this.cases > 0) this.format = 'json-lines';
    const { start } = this;
    let entry: Entry;
    try {
      const isObject = this.scanner.peek() === OPEN_BRACE;
      entry = this.readCase(start);
      if (isObject) {
        this.linePerCase = this.cursor.line === start.line;
        this.scanner.endCase();
      } else {
        this.recover(start, entry.error, () => this.skipBrokenCase());
      }
    } catch (error) {
      if (error instanceof InputError ? error.code === 'case-too-large' : !this.cursor.final) throw error;
      this.recover(start, error, () => this.skipBrokenCase());
      // A fault that shows only in a later case means that this one never ended.
      const isInside = error instanceof InputError && (error.place.line ?? 0) < this.cursor.line;
      entry = this.invalid(isInside ? error : this.cutOff('the case ends before its closing "}"', start));
    }
    if (entry.error && this.cases === 0) this.rejectIfAlone(entry.error);
    return entry;
  }

  private readCase(start: Mark): Entry {
    const entry = this.reader.read();
    if (this.cursor.at - start.at > LIMITS.caseBytes) throw this.tooLarge();
    return entry;
  }

  /** Goes back to the start of a bad case and skips it. If it has no end, its fault spoils the whole input. */
  private recover(start: Mark, fault: unknown, skip: () => void): void {
    this.rewind(start);
    try {
      skip();
    } catch (error) {
      const mayEnd = !this.cursor.final && this.cursor.end - start.at <= LIMITS.caseBytes;
      throw error === OUT_OF_BYTES && mayEnd ? error : fault;
    }
  }

  /** Moves to the next line or, if cases span lines, to the next that opens an object no further indented. */
  private skipBrokenCase(): void {
    const { cursor } = this;
    const indent = cursor.column();
    for (;;) {
      if (cursor.at >= cursor.linesEnd) throw OUT_OF_BYTES;
      cursor.nextLine();
      if (this.linePerCase || (cursor.final && cursor.at === cursor.end)) return;
      const first = skipBlanks(cursor.bytes, cursor.at);
      if (cursor.bytes[first] === OPEN_BRACE && cursor.column(first) <= indent) return;
    }
  }

  /** An input of one bad case has nothing to solve. */
  private rejectIfAlone(error: InputError): void {
    const { start } = this;
    if (this.hasValue()) return;
    this.start = start;
    throw this.cursor.final ? error : OUT_OF_BYTES;
  }

  /** Moves past blank and comment lines for good, and says whether a value follows. */
  private hasValue(): boolean {
    const { cursor } = this;
    const before = cursor.at;
    try {
      this.scanner.peek();
      return true;
    } catch {
      // An unfinished line is kept, so that one that never ends is refused.
      cursor.at = Math.max(before, cursor.lineStart);
      cursor.hasLine();
      this.waitForMore();
      return false;
    } finally {
      this.start = this.mark();
    }
  }

  private waitForMore(): void {
    this.retryAt = Math.min(2 * (this.cursor.end - this.cursor.at), LIMITS.caseBytes);
  }

  private invalid(error: InputError): Entry {
    return { number: this.cases + 1, id: this.reader.id, error };
  }

  private cutOff(what: string, { line }: Place): InputError {
    const { cursor, start } = this;
    const isCommentedOut = cursor.isOneLine() && cursor.bytes.subarray(start.at, cursor.end).includes(HASH);
    const reason = `the JSON is cut off: ${what}${isCommentedOut ? `; ${CURL_HINT}` : ''}`;
    return new InputError('bad-json', reason, { line, case: this.cases + 1 });
  }

  private tooLarge(): InputError {
    const reason = `the case is over the limit of ${formatBytes(LIMITS.caseBytes)}`;
    return new InputError('case-too-large', reason, { line: this.start.line, case: this.cases + 1 });
  }

  private mark(): Mark {
    const { at, line, lineStart } = this.cursor;
    return { at, line, lineStart };
  }

  private rewind(mark: Mark): void {
    Object.assign(this.cursor, mark);
  }
}
