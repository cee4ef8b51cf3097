import { HASH, LF, OPEN_BRACE } from '../bytes/bytes.ts';
import type { Cursor, Mark } from '../bytes/cursor.ts';
import type { Entry, Format, Parser } from '../cases.ts';
import { InputError, type Place } from '../input-error.ts';
import { formatBytes, LIMITS } from '../limits.ts';
import { CURL_HINT, glanceAt, isFence, skipLine } from '../lines.ts';
import { JsonCaseReader } from './case.ts';
import { JsonScanner, OUT_OF_BYTES, skipSeparators } from './scanner.ts';

/**
 * What the two layouts of JSON share: an array of cases, and cases one after another.
 *
 * A case is parsed in one go from the bytes at hand. If they run out, it is parsed again when they have
 * doubled, which keeps the total work linear and spares a first pass to find the case's end.
 */
export abstract class JsonParser implements Parser {
  abstract readonly format: Format;
  protected readonly cursor: Cursor;
  protected readonly scanner: JsonScanner;
  protected cases = 0;
  /** Where to go back to if the bytes run out. */
  protected start: Mark;
  private readonly reader: JsonCaseReader;
  private retryAt = 0;

  constructor(cursor: Cursor) {
    this.cursor = cursor;
    this.scanner = new JsonScanner(cursor);
    this.reader = new JsonCaseReader(this.scanner);
    this.start = cursor.mark();
  }

  next(): Entry | undefined {
    const { cursor } = this;
    if (!cursor.final && cursor.end - cursor.at < this.retryAt) return undefined;
    this.retryAt = 0;
    this.start = cursor.mark();
    this.scanner.caseNumber = this.cases + 1;
    try {
      const entry = this.parseNext();
      if (entry) this.cases++;
      return entry;
    } catch (error) {
      if (error !== OUT_OF_BYTES) throw error;
      cursor.rewind(this.start);
      if (cursor.final) throw this.cutOff('the input ends before the array is closed', this.scanner.place());
      // The margin is for what must be seen beyond a case, to know that it has ended.
      if (cursor.end - cursor.at > LIMITS.caseBytes + 1024) throw this.tooLarge();
      this.waitForMore();
      return undefined;
    }
  }

  /** Like `next`, but may throw `OUT_OF_BYTES`. */
  protected abstract parseNext(): Entry | undefined;

  protected readCase(start: Mark): Entry {
    const entry = this.reader.read();
    if (this.cursor.at - start.at > LIMITS.caseBytes) throw this.tooLarge();
    return entry;
  }

  /** Goes back to the start of a bad case and skips it. If it has no end, its fault rejects the whole input. */
  protected recover(start: Mark, fault: unknown, skip: () => void): void {
    const { cursor } = this;
    cursor.rewind(start);
    try {
      skip();
    } catch (error) {
      const mayEnd = !cursor.final && cursor.end - start.at <= LIMITS.caseBytes;
      throw error === OUT_OF_BYTES && mayEnd ? error : fault;
    }
  }

  /** Moves past separators, blank lines, comments and fences for good, and says whether a value follows. */
  protected hasValue(): boolean {
    const { cursor } = this;
    for (; ; skipLine(cursor)) {
      const at = skipSeparators(cursor.bytes, cursor.at);
      const byte = cursor.bytes[at];
      if (byte === OPEN_BRACE || (byte !== LF && holdsValue(glanceAt(cursor, at)))) {
        cursor.at = at;
        this.start = cursor.mark();
        return true;
      }
      // An unfinished line is kept, so that one that never ends is refused.
      if (!cursor.hasLine()) {
        this.waitForMore();
        return false;
      }
    }
  }

  protected invalid(error: InputError): Entry {
    return { number: this.cases + 1, id: this.reader.id, error };
  }

  protected cutOff(what: string, { line }: Place): InputError {
    const { cursor, start } = this;
    // Up to the next case if one has been found, or else all that is left.
    const end = cursor.at > start.at ? cursor.at : cursor.end;
    const isCommentedOut = cursor.isOneLine() && cursor.bytes.subarray(start.at, end).includes(HASH);
    const reason = `the JSON is cut off: ${what}${isCommentedOut ? `; ${CURL_HINT}` : ''}`;
    return new InputError('bad-json', reason, { line, case: this.cases + 1 });
  }

  private waitForMore(): void {
    this.retryAt = Math.min(2 * (this.cursor.end - this.cursor.at), LIMITS.caseBytes);
  }

  private tooLarge(): InputError {
    const reason = `the case is over the limit of ${formatBytes(LIMITS.caseBytes)}`;
    return new InputError('case-too-large', reason, { line: this.start.line, case: this.cases + 1 });
  }
}

function holdsValue(glance: string | undefined): boolean {
  return glance !== undefined && glance !== '' && !isFence(glance);
}
