import { setTimeout as sleep } from 'node:timers/promises';

/** The first truthy result of `look`. The bound only ends a test that would never finish. */
export async function eventually(look) {
  for (let tries = 0; tries < 3000; tries++) {
    const found = await look();
    if (found) return found;
    await sleep(20);
  }
  throw new Error(`never came true: ${look}`);
}
