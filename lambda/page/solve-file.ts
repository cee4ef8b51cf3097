import { decode } from '../formats/bytes/decode.ts';
import type { Entry, Format } from '../formats/cases.ts';
import { Reader } from '../formats/reader.ts';
import { CONTENT_TYPES } from '../formats/writer.ts';
import { solve } from '../solver/solve.ts';
import { answer, type Tally } from '../tasks/answer.ts';

/** A tab holds the input, its cases and its answers at once. */
const MAX_PAGE_BYTES = 64 * 1024 * 1024;
/** More cases than this are solved and can be downloaded, but are not listed. */
const LISTED_CASES = 10_000;
const SLICE_BYTES = 256 * 1024;

export type ListedCase = Entry & { readonly verdict: 'Yes' | 'No' | 'Invalid' };

export interface Solved {
  readonly tally: Tally;
  readonly format: Format;
  readonly warnings: string[];
  readonly answers: Blob;
  readonly cases: ListedCase[];
}

/** The same bytes as every other entry point gives, and the cases to show beside them. */
export async function solveFile(file: Blob): Promise<Solved> {
  const reader = new Reader(slices(file), MAX_PAGE_BYTES);
  const pieces: BlobPart[] = [];
  const write = (bytes: Uint8Array): void => void pieces.push(bytes.slice());
  // Invalid cases show in the list.
  const tally = await answer(reader, { write, invalid: () => undefined });
  const { format, warnings } = reader;
  const answers = new Blob(pieces, { type: CONTENT_TYPES[format] });
  return { tally, format, warnings, answers, cases: await listCases(file) };
}

/** A file's text as the reader sees it, so that line numbers agree. Undefined if it is too long, or not text. */
export async function textOf(file: Blob, maxBytes: number): Promise<string | undefined> {
  const pieces: BlobPart[] = [];
  try {
    for await (const chunk of decode(slices(file), maxBytes)) pieces.push(chunk.slice());
  } catch {
    return undefined;
  }
  return new Blob(pieces).text();
}

async function listCases(file: Blob): Promise<ListedCase[]> {
  const cases: ListedCase[] = [];
  for await (const entry of new Reader(slices(file))) {
    if (entry.error) {
      cases.push({ ...entry, verdict: 'Invalid' });
    } else {
      // The reader only lends its arrays.
      const { size, weights, values } = entry.instance;
      const instance = { ...entry.instance, weights: weights.slice(0, size), values: values.slice(0, size) };
      cases.push({ ...entry, instance, verdict: solve(instance).solvable ? 'Yes' : 'No' });
    }
    if (cases.length === LISTED_CASES) break;
  }
  return cases;
}

/** Waiting for each slice also lets the browser draw and take input. */
async function* slices(file: Blob): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < file.size; at += SLICE_BYTES) {
    yield new Uint8Array(await file.slice(at, at + SLICE_BYTES).arrayBuffer());
  }
}
