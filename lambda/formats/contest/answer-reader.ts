import type { Claim } from '../../solver/problem.ts';
import { CR, LF, SPACE, TAB, toText } from '../bytes/bytes.ts';
import { MAX_NUMBER_LENGTH } from '../bytes/number.ts';
import { quote } from '../wording.ts';

/** Lends the next bytes of a file, or none at its end. */
export type Pull = () => Uint8Array;

/** An output that does not have the statement's form. */
export class OutputFormatError extends Error {
  override readonly name = 'OutputFormatError';
}

/** As in testlib: no plus sign, no leading zero, no minus zero. */
const INTEGER = /^(0|-?[1-9]\d*)$/;

/** Reads a contestant's output as a judge does: word by word, strictly, and without regard to lines. */
export class ContestAnswerReader {
  private readonly pull: Pull;
  private chunk: Uint8Array = new Uint8Array(0);
  private at = 0;
  private line = 1;
  private wordLine = 1;
  private started = false;

  constructor(pull: Pull) {
    this.pull = pull;
  }

  /** One case's answer: the assignment of a Yes, or undefined for a No. */
  readAnswer(size: number): Claim | undefined {
    const word = this.nextWord();
    const verdict = word?.toLowerCase();
    if (verdict === 'no') return undefined;
    if (verdict !== 'yes') throw this.unexpected('Yes or No', word);
    return { weights: this.readRow('weight', size), values: this.readRow('value', size) };
  }

  /** The next Yes or No, past any numbers. Undefined at the end. */
  readVerdict(): boolean | undefined {
    let word = this.nextWord();
    while (word !== undefined && INTEGER.test(word)) word = this.nextWord();
    if (word === undefined) return undefined;
    if (!/^(yes|no)$/i.test(word)) throw this.unexpected('Yes or No', word);
    return word.toLowerCase() === 'yes';
  }

  expectEnd(): void {
    const word = this.nextWord();
    if (word !== undefined) throw this.unexpected('nothing after the last case', word);
  }

  private readRow(name: string, size: number): Float64Array {
    const row = new Float64Array(size);
    for (let index = 0; index < size; index++) {
      const word = this.nextWord();
      if (word === undefined || word.length > MAX_NUMBER_LENGTH || !INTEGER.test(word)) {
        throw this.unexpected(`the ${name} of item ${index + 1} as a plain integer`, word);
      }
      row[index] = Number(word);
    }
    return row;
  }

  private unexpected(expected: string, word: string | undefined): OutputFormatError {
    if (word === undefined) return new OutputFormatError(`expected ${expected}, but the output has ended`);
    const found = quote(toText(Uint8Array.from(word, (character) => character.charCodeAt(0))));
    return new OutputFormatError(`expected ${expected}, but found ${found} on line ${this.wordLine}`);
  }

  /** The next word, a character for each byte. An overlong word is cut, so that junk cannot fill the memory. */
  private nextWord(): string | undefined {
    let word = '';
    for (let byte = this.nextByte(); byte >= 0 && word.length <= MAX_NUMBER_LENGTH; byte = this.nextByte()) {
      if (byte === LF) this.line++;
      if (byte === SPACE || byte === LF || byte === CR || byte === TAB) {
        if (word !== '') break;
      } else {
        word += String.fromCharCode(byte);
        this.wordLine = this.line;
        if (!this.started && word === '\xef\xbb\xbf') word = '';
      }
    }
    this.started = true;
    return word || undefined;
  }

  private nextByte(): number {
    if (this.at === this.chunk.length) {
      this.chunk = this.pull();
      this.at = 0;
    }
    return this.chunk.length > 0 ? this.chunk[this.at++] : -1;
  }
}
