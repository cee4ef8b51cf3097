import { InputError } from '../input-error.ts';
import type { Chunks } from './bytes.ts';

/** Inflates on demand, so that a small file cannot fill the memory. */
export async function* gunzip(source: Chunks): AsyncGenerator<Uint8Array> {
  // Loaded late: most inputs are not gzip, and every start would pay for it.
  const { createGunzip } = await import('node:zlib');
  const inflater = createGunzip({ chunkSize: 64 * 1024 });
  const feed = async (): Promise<void> => {
    for await (const chunk of source) {
      await new Promise((resolve) => inflater.write(chunk, resolve));
      if (inflater.destroyed) return;
    }
    inflater.end();
  };
  feed().catch((error: Error) => inflater.destroy(error));

  try {
    yield* inflater;
  } catch (error) {
    // Only zlib's own errors are the file's fault. A download that broke off is not.
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'Z_BUF_ERROR') throw new InputError('bad-gzip', 'the gzip data is cut off; send the whole file');
    if (code === 'Z_DATA_ERROR') throw new InputError('bad-gzip', `the gzip data is damaged (${message})`);
    throw error;
  }
}
