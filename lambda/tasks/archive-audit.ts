import { AnswerFormatError } from '../formats/answers.ts';
import type { Chunks } from '../formats/bytes/bytes.ts';
import { decode } from '../formats/bytes/decode.ts';
import { InputError } from '../formats/input-error.ts';
import { Reader } from '../formats/reader.ts';
import type { Archive } from '../formats/test-set/archive.ts';
import { folded, juryNames, layoutOf, type Named, type Test } from '../formats/test-set/layout.ts';
import { type Open, type Position, walk } from './archive.ts';
import { type Ruling, rule } from './ruling.ts';

export interface Finding {
  readonly input: string;
  readonly answer: string | undefined;
  readonly ruling: Ruling;
}

const NO_ANSWER: Ruling = { outcome: 'FAIL', message: 'no answer file lies beside this input' };

/** Rules on the answer file beside each input, with 2.in before 10.in. */
export function auditArchive(archive: Archive, watch: (position: Position) => void): AsyncGenerator<Finding> {
  const { tests, skipped } = layoutOf(archive);
  const exact = new Map(skipped.map((file) => [file.name, file]));
  const anyCase = new Map(skipped.map((file) => [folded(file.name), file]));
  const answerTo = ({ name }: Test): Named | undefined =>
    juryNames(name)
      .map((candidate) => exact.get(candidate) ?? anyCase.get(folded(candidate)))
      .find(Boolean);

  async function visit(test: Test, open: Open): Promise<Finding> {
    const answer = answerTo(test);
    let ruling = test.fault ? { ...NO_ANSWER, message: `bad input: ${test.fault.message}` } : NO_ANSWER;
    if (answer) ruling = await rule(new Reader(open(test)), decoded(open(answer)));
    return { input: test.name, answer: answer?.name, ruling };
  }

  const { compare } = new Intl.Collator('en', { numeric: true });
  const inOrder = tests.toSorted((first, second) => compare(first.name, second.name));
  return walk(archive, inOrder, visit, watch);
}

/** An answer file in any encoding that an input may have. Its faults must not pass for the input's. */
async function* decoded(chunks: Chunks): AsyncGenerator<Uint8Array> {
  try {
    yield* decode(chunks, Number.POSITIVE_INFINITY);
  } catch (error) {
    throw error instanceof InputError ? new AnswerFormatError(error.message) : error;
  }
}
