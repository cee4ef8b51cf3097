import type { Cursor } from '../bytes/cursor.ts';
import { asSeen } from '../characters.ts';
import { InputError } from '../input-error.ts';
import { LIMITS } from '../limits.ts';
import { GLANCE, kindOf, lineAt, skipLine } from '../lines.ts';
import { plural, quote } from '../wording.ts';

/**
 * What follows the last case. A sample is often copied with its output block, which is skipped with a warning.
 * Such a block has numbers only in the two rows under a Yes, so no case can hide in it.
 */
export class Postscript {
  private readonly announced: number;
  private readonly countLine: number;
  private start: { line: number; word: string } | undefined;
  private verdicts = 0;
  private textLines = 0;
  private rowsDue = 0;

  constructor(announced: number, countLine: number) {
    this.announced = announced;
    this.countLine = countLine;
  }

  get warning(): string | undefined {
    const { start, verdicts } = this;
    return start && verdicts > 0 ? `line ${start.line}: skipped the output block after the last case` : undefined;
  }

  /** Moves past the rest of the line. Returns the fault if it may be one more case. */
  skipLine(cursor: Cursor): InputError | undefined {
    const line = lineAt(cursor, cursor.at);
    const kind = kindOf(line);
    const text = asSeen(line.slice(0, GLANCE));
    const here = { line: cursor.line, word: text.split(/\s/, 1)[0] };
    skipLine(cursor);
    if (kind === 'nothing') return undefined;
    this.start ??= here;
    if (kind !== 'text') return kind === 'numbers' && this.rowsDue-- > 0 ? undefined : this.surplus(here);
    this.rowsDue = /^yes[\s,;]*$/i.test(text) ? 2 : 0;
    const fits = /^(yes|no)\b[\d\s,;]*$/i.test(text)
      ? ++this.verdicts <= this.announced
      : ++this.textLines <= LIMITS.titleLines;
    return fits ? undefined : this.surplus(here);
  }

  /** Call at the end of the input. Text without a single verdict is no output block. */
  fault(): InputError | undefined {
    return this.start && this.verdicts === 0 ? this.surplus(this.start) : undefined;
  }

  private surplus({ line, word }: { line: number; word: string }): InputError {
    const { announced, countLine } = this;
    const reason = `line ${countLine} announces ${plural(announced, 'case')}, but more follows, from ${quote(word)} on`;
    return new InputError('case-count', reason, { line, case: announced + 1 });
  }
}
