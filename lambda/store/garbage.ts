import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const SWEEP_BYTES = 4 * 1024 * 1024;

let collect: NodeJS.GCFunction | undefined = globalThis.gc;
let unswept = 0;

/**
 * Notes that a downloaded chunk is spent, and frees spent chunks every few megabytes. Their bytes lie outside
 * the heap and solving allocates next to nothing, so V8 would otherwise let tens of megabytes of them pile up.
 */
export function noteGarbage(bytes: number): void {
  unswept += bytes;
  if (unswept < SWEEP_BYTES) return;
  unswept = 0;
  collect ??= exposeCollector();
  collect({ type: 'minor' });
}

/** The flag shows only in a context that is made after it is set. */
function exposeCollector(): NodeJS.GCFunction {
  setFlagsFromString('--expose-gc');
  return runInNewContext('gc');
}
