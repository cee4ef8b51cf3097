/**
 * Ends the process with the exit code that `work` gives, and in no other way. If it throws, or waits for something
 * that will never come, the code is the one that `fail` gives. Node would exit with 1 or 0, and both are verdicts.
 */
export function exitAfter(work: () => Promise<number>, fail: (error: unknown) => number): void {
  const stalled = (): void => leave(fail(new Error('the work stopped before its end')));
  process.once('beforeExit', stalled);
  process.on('uncaughtException', (error) => process.exit(fail(error)));
  work()
    .catch(fail)
    .then((code) => {
      process.off('beforeExit', stalled);
      leave(code);
    });
}

/**
 * Straight after heavy work, Node can wait for ever on its compiler's threads (nodejs/node#54918): from version 24
 * on in `process.exit`, and before that when it ends by itself.
 */
function leave(code: number): void {
  process.exitCode = code;
  if (Number.parseInt(process.versions.node, 10) < 24) process.exit();
  // Only a handle that was left open gets this far.
  setTimeout(() => process.exit(), 200).unref();
}
