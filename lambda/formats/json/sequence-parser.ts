import { COMMA, HASH, LF, OPEN_BRACE } from '../bytes/bytes.ts';
import type { Entry } from '../cases.ts';
import { InputError, type Place } from '../input-error.ts';
import { hasGlance, lineAt } from '../lines.ts';
import { JsonParser } from './parser.ts';
import { skipBrokenCase } from './recovery.ts';
import { OUT_OF_BYTES } from './scanner.ts';

/** A remark, or too short to be a case, and with no part of one. */
const STRAY = /^(?!.*(\{|"(capacity|weights|values)"))(.{0,40}$|\/\/)/is;

/** Reads cases one after another, as in JSON Lines. A broken one costs only itself. */
export class JsonSequenceParser extends JsonParser {
  format: 'json' | 'json-lines' = 'json';
  /** Whether cases take one line each, so that a broken one is known to end with its line. */
  private linePerCase = false;
  /** The line on which the last case started. */
  private lastLine = 0;

  protected parseNext(): Entry | undefined {
    if (!this.hasValue()) return undefined;
    if (this.cases > 0) this.format = 'json-lines';
    const { start } = this;
    let entry: Entry;
    try {
      entry = this.readObject();
    } catch (error) {
      entry = this.skipBroken(error);
    }
    if (entry.error && this.cases === 0) this.rejectIfAlone(entry.error);
    this.lastLine = start.line;
    return entry;
  }

  private readObject(): Entry {
    const { cursor, start } = this;
    const isObject = cursor.bytes[cursor.at] === OPEN_BRACE;
    const entry = this.readCase(start);
    if (!isObject) throw entry.error;
    this.linePerCase = cursor.line === start.line;
    this.endCase();
    return entry;
  }

  /**
   * A case's line may go on with a comma, a comment or another case, whole or damaged. A stray mark after the only
   * case of a line is that case's fault: taken for a case of its own, it would shift the results off their lines.
   */
  private endCase(): void {
    const { cursor, scanner } = this;
    if (scanner.peekInLine() === COMMA) cursor.at++;
    const next = scanner.peekInLine();
    if (next === LF || next === OPEN_BRACE) return;
    if (next === HASH ? cursor.at >= cursor.linesEnd : !hasGlance(cursor, cursor.at)) throw OUT_OF_BYTES;
    if (next === HASH || !this.linePerCase || this.start.line === this.lastLine) return;
    if (STRAY.test(lineAt(cursor, cursor.at))) throw scanner.unexpected('nothing after the case');
  }

  private skipBroken(fault: unknown): Entry {
    const { cursor, start } = this;
    if (fault instanceof InputError ? fault.code === 'case-too-large' : !cursor.final) throw fault;
    this.recover(start, fault, () => skipBrokenCase(cursor, this.linePerCase));
    // A fault that shows only in a later case means that this one never ended.
    if (fault instanceof InputError && this.isBehind(fault.place)) return this.invalid(fault);
    return this.invalid(this.cutOff('the case ends before its closing "}"', start));
  }

  private isBehind({ line = 0, column = 0 }: Place): boolean {
    return line < this.cursor.line || (line === this.cursor.line && column < this.cursor.column());
  }

  /** An input of one bad case has nothing to solve. */
  private rejectIfAlone(error: InputError): void {
    if (!this.hasValue()) throw this.cursor.final ? error : OUT_OF_BYTES;
  }
}
