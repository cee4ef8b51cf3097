import { HASH, LF, skipBlanks } from './bytes/bytes.ts';
import type { Cursor } from './bytes/cursor.ts';
import { InputError } from './input-error.ts';
import { LIMITS } from './limits.ts';
import { plural, quote } from './wording.ts';

export const CURL_HINT = 'the input has no line breaks: if curl sent it, use --data-binary, since -d strips them';

/** How much of a line tells what it is. */
const GLANCE = 256;
const NUMBER_LIKE = String.raw`[+\-\u2212.]?\d[\d.,;'_eE+\-]*`;
/** Starts with a number, and no word follows: `6`, but not `2025 Chengdu` or `2025-10-26`. */
const NUMBERS = new RegExp(String.raw`^(?!\d{4}-\d\d-)${NUMBER_LIKE}[\s\x1a\ufffd]*($|#|(?<=[\s\ufffd])[+\-]?\d)`);
/** An object or an array, but not `[Input]`. A key or `null` is a bad first case, which must not pass for a title. */
const JSON_START = /^\{|^null\s*$|^\[(?!\s*(?!null|true|false)[A-Za-z\u00a1-\ufffd])|^(?!\/\/).*"\s*:\s*[[\d]/;

/** Skips blank lines, comments and a title, up to the line that shows the format. */
export class Preamble {
  private title: { line: number; text: string } | undefined;
  private titleLines = 0;
  /** The blanks already passed on an unfinished line, so that no chunk scans them again. */
  private indent = 0;

  /** Leaves the cursor at the start of the data. Undefined while more bytes are needed. */
  skip(cursor: Cursor): 'contest' | 'json' | undefined {
    for (;;) {
      if (cursor.final && cursor.at === cursor.end) throw this.noData(cursor);
      const whole = cursor.at < cursor.linesEnd;
      const start = skipBlanks(cursor.bytes, cursor.at + this.indent);
      this.indent = start - cursor.at;
      const isText = cursor.bytes[start] !== LF && cursor.bytes[start] !== HASH;
      // A JSON array can be one line of gigabytes, so the start of a line has to be enough.
      const seen = isText && (whole || cursor.end - start >= GLANCE);
      const text = seen ? cursor.text(start, Math.min(start + GLANCE, cursor.end)).split('\n', 1)[0] : '';
      if (JSON_START.test(text)) return 'json';
      if (NUMBERS.test(text)) return 'contest';
      if (!cursor.hasLine()) return undefined;
      if (isText) this.noteTitle(cursor.line, text);
      cursor.nextLine();
      this.indent = 0;
    }
  }

  warnings(): string[] {
    if (!this.title) return [];
    const more = this.titleLines > 1 ? `, and ${plural(this.titleLines - 1, 'more line')} of it` : '';
    return [`line ${this.title.line}: skipped the title ${quote(this.title.text)}${more}`];
  }

  private noteTitle(line: number, text: string): void {
    this.title ??= { line, text: text.trim() };
    if (++this.titleLines <= LIMITS.titleLines) return;
    const reason = `found only text in the first ${LIMITS.titleLines} lines; expected the number of cases, or JSON`;
    throw new InputError('missing-case-count', reason, { line: this.title.line });
  }

  private noData(cursor: Cursor): InputError {
    const hint = cursor.isOneLine() && /\d \d|\{/.test(cursor.text(0, cursor.end)) ? `; ${CURL_HINT}` : '';
    if (!this.title) return new InputError('empty-input', `the input is empty: it holds no cases${hint}`, { line: 1 });
    const reason = `found the text ${quote(this.title.text)}, but no number of cases and no JSON${hint}`;
    return new InputError('missing-case-count', reason, { line: this.title.line });
  }
}
