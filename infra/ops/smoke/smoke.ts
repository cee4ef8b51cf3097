import { plural } from '../../../lambda/formats/wording.ts';
import { diagnose, type Print, printFailure } from '../diagnosis.ts';
import type { Target } from '../target.ts';
import { CHECKS, type Check, UNTRIED } from './checks.ts';
import { Client, Unseen } from './client.ts';

type Result = 'ok' | 'failed' | 'unseen';

/** Runs every check, prints a line for each, and cleans up even if `interrupted`. Returns whether nothing failed. */
export async function smoke(target: Target, print: Print, interrupted: AbortSignal): Promise<boolean> {
  print(`Testing ${target.name}, at ${target.apiUrl}`);
  const client = new Client(target, interrupted, (message) => print(`wait  ${message}`));
  const results = new Map<Check['run'], Result>();
  for (const check of CHECKS) {
    const reason = check.skip?.(target);
    if (reason) print(`skip  ${check.name}: ${reason}`);
    else
      results.set(check.run, await resultOf(check, !check.needs || results.get(check.needs) === 'ok', client, print));
  }
  await client.leftovers.remove(print);

  const all = [...results.values()];
  if (interrupted.aborted || all.includes('failed')) {
    print(interrupted.aborted ? 'The smoke test was stopped.' : 'The smoke test failed.');
    return false;
  }
  for (const [functions, rights] of Object.entries(UNTRIED)) print(`Not tried for ${functions}: ${rights.join(', ')}`);
  const unseen = all.filter((result) => result === 'unseen').length;
  print(unseen === 0 ? 'The service works.' : `Nothing failed, but ${plural(unseen, 'check')} could not be made.`);
  return true;
}

async function resultOf({ name, run }: Check, isReady: boolean, client: Client, print: Print): Promise<Result> {
  const { absent, api } = client.target.advice;
  try {
    client.stopped.throwIfAborted();
    if (!isReady) throw new Unseen('it needs a check that did not pass');
    await run(client);
    print(`ok    ${name}`);
    return 'ok';
  } catch (error) {
    if (client.stopped.aborted || error instanceof Unseen) {
      print(`skip  ${name}: ${error instanceof Unseen ? error.message : 'the test was stopped'}`);
      return 'unseen';
    }
    printFailure(name, diagnose(error, error instanceof SyntaxError ? api : absent), print);
    return 'failed';
  }
}
