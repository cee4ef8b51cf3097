import { InputError } from '../input-error.ts';
import type { Chunks } from './bytes.ts';

/** The page's stand-in for gunzip.ts. Its source is a file in memory, so any fault is the file's. */
export async function* gunzip(source: Chunks): AsyncGenerator<Uint8Array> {
  const pieces: BlobPart[] = [];
  for await (const chunk of source) pieces.push(new Uint8Array(chunk));
  const reader = new Blob(pieces).stream().pipeThrough(new DecompressionStream('gzip')).getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } catch {
    throw new InputError('bad-gzip', 'the gzip data is cut off, damaged, or several gzip files joined');
  }
}
