import { fork } from 'node:child_process';
import { on, once } from 'node:events';
import { builtInTests, type Test } from '../generate/suite.ts';

// A second process makes the tests while the solution runs, which saves a quarter of the wait. A thread would not:
// each start of the solution write-protects all of our memory. The command is one file, so that process runs
// `knapsack test` too, and knows its job by this variable.
const MAKER = 'KNAPSACK_MAKES_TESTS';

export async function* receiveTests(): AsyncGenerator<Test> {
  const maker = fork(process.argv[1], ['test'], { env: { ...process.env, [MAKER]: '1' }, stdio: 'ignore' });
  // Or the tests so far would pass for all of them.
  maker.once('disconnect', () => maker.emit('message', 'lost'));
  try {
    for await (const [message] of on(maker, 'message')) {
      if (message === 'done') return;
      if (message === 'lost') throw new Error('the process that makes the tests has ended early');
      yield message;
    }
  } finally {
    maker.kill();
  }
}

export function isTestMaker(): boolean {
  return process.env[MAKER] !== undefined;
}

export async function sendTests(): Promise<number> {
  const send = (message: Test | 'done'): Promise<void> =>
    new Promise((resolve, reject) =>
      process.send?.(message, (error: Error | null) => (error ? reject(error) : resolve())),
    );
  for (const test of builtInTests()) await send(test);
  await send('done');
  // If it ended now, its processor time would be counted as the running solution's.
  await once(process, 'disconnect');
  return 0;
}
