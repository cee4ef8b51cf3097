import type { Readable } from 'node:stream';

/** The SDK's timeouts end with the headers. A body that is silent for this long has stalled. */
export const STALL_MILLISECONDS = 30_000;

/**
 * An object's bytes, or an error if they stall, stop short or outlast the deadline. Never a quiet end:
 * JSON Lines that are cut off between two lines would look whole.
 */
export async function* download(body: Readable, bytes: number, deadline: AbortSignal): AsyncGenerator<Uint8Array> {
  let waiting = true;
  const watchdog = setTimeout(() => waiting && body.destroy(new Error('the download stalled')), STALL_MILLISECONDS);
  const giveUp = (): Readable => body.destroy(deadline.reason);
  const stop = (): void => {
    clearTimeout(watchdog);
    deadline.removeEventListener('abort', giveUp);
  };
  deadline.addEventListener('abort', giveUp);
  body.once('close', stop);

  let received = 0;
  for await (const chunk of body) {
    deadline.throwIfAborted();
    received += chunk.length;
    // Time spent on solving and uploading is not the download's.
    waiting = false;
    yield chunk;
    waiting = true;
    if (!body.destroyed) watchdog.refresh();
  }
  if (received !== bytes) throw new Error(`the download ended after ${received} of ${bytes} bytes`);
}
