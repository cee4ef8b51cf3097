import type { AnswerParser } from './answers.ts';
import { type Chunks, iterate, OPEN_BRACE, OPEN_BRACKET } from './bytes/bytes.ts';
import { Cursor } from './bytes/cursor.ts';
import type { Format } from './cases.ts';
import { ContestAnswerParser, skipSpace } from './contest/answer-parser.ts';
import { JsonAnswerParser } from './json/answer-parser.ts';

const MARK = '\ufeff';
const MARK_BYTES = 3;

/**
 * Reads someone's answers as a judge does: strictly, and in bounded memory. Answers to JSON may be JSON.
 *
 *     reader.parser?.answer(size) ?? (await reader.until((parser) => parser.answer(size)))
 *
 * The first half keeps promises out of the path of a single case.
 */
export class AnswerReader {
  /** Set once the start of the output has shown its format. */
  parser: AnswerParser | undefined;
  private readonly chunks: AsyncGenerator<Uint8Array>;
  private readonly cursor = new Cursor();
  private readonly question: Format;

  constructor(source: Chunks, question: Format) {
    this.chunks = iterate(source);
    this.question = question;
  }

  /** Takes in bytes until `step` has enough of them. */
  async until<Result>(step: (parser: AnswerParser) => Result | undefined): Promise<Result> {
    for (;;) {
      this.parser ??= this.chooseParser();
      const result = this.parser && step(this.parser);
      if (result !== undefined) return result;
      await this.cursor.load(this.chunks);
    }
  }

  private chooseParser(): AnswerParser | undefined {
    const { cursor } = this;
    for (skipSpace(cursor); cursor.text(cursor.at, cursor.at + MARK_BYTES) === MARK; skipSpace(cursor)) {
      cursor.at += MARK_BYTES;
    }
    if (!cursor.final && cursor.end - cursor.at < MARK_BYTES) return undefined;
    const first = cursor.bytes[cursor.at];
    const isJson = this.question !== 'contest' && (first === OPEN_BRACE || first === OPEN_BRACKET);
    return isJson ? new JsonAnswerParser(cursor) : new ContestAnswerParser(cursor);
  }
}
