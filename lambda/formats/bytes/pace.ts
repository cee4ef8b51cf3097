import type { Chunks } from './bytes.ts';

/** Even the slowest input of this size, a line of junk for every two bytes, takes only about a second. */
export const TURN_BYTES = 256 * 1024;
/** What the work on a chunk counts as at least, so that tiny and empty ones add up too. */
const LEAST_CHUNK_BYTES = 256;

/**
 * The same bytes, with a turn of the event loop after every so many. Awaiting a source that is always ready never
 * gives one, and then no timer fires: no lease is renewed, and no deadline passes.
 */
export async function* paced(chunks: Chunks): AsyncGenerator<Uint8Array> {
  let spent = 0;
  for await (const chunk of chunks) {
    let at = 0;
    do {
      const piece = chunk.subarray(at, at + TURN_BYTES);
      if (spent >= TURN_BYTES) {
        spent = 0;
        await nextTurn();
      }
      spent += Math.max(piece.length, LEAST_CHUNK_BYTES);
      yield piece;
      at += TURN_BYTES;
    } while (at < chunk.length);
  }
}

/** A browser has no `setImmediate`, and holds a timer back for 4 ms or more. */
function nextTurn(): Promise<unknown> {
  return new Promise((resolve) => {
    if (typeof setImmediate === 'function') return void setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.addEventListener('message', () => resolve(port1.close()));
    port1.start();
    port2.postMessage(0);
  });
}
