import { plural, printable } from '../../../lambda/formats/wording.ts';
import { Diagnosis, failureOf } from '../diagnosis.ts';
import type { Target } from '../target.ts';
import { CHECKS, type Check } from './checks.ts';
import { Client } from './client.ts';

export type Print = (line: string) => void;

/** Runs every check, prints a line for each, and cleans up even if `interrupted`. Returns whether all is well. */
export async function smoke(target: Target, print: Print, interrupted: AbortSignal): Promise<boolean> {
  print(`Testing ${target.name}, at ${target.apiUrl}`);
  const client = new Client(target, AbortSignal.any([interrupted, AbortSignal.timeout(target.patience.all)]));
  let passed = true;
  for (const check of CHECKS) {
    const wasStopped = client.stopped.aborted;
    const reason = check.skip?.(client) ?? (wasStopped ? 'the test was stopped before it' : undefined);
    if (reason) print(`skip  ${check.name}: ${reason}`);
    if (wasStopped || (!reason && !(await passes(check, client, print)))) passed = false;
  }
  const { removed, left } = await client.cleanUp();
  if (removed > 0) print(`Removed the test's ${plural(removed, 'object')}.`);
  if (left.length > 0) print('Could not remove these, which do no harm. The client policies allow no deleting.');
  for (const address of left) print(`      ${printable(address)}`);
  print(passed ? 'The service works.' : 'The smoke test failed.');
  return passed;
}

async function passes({ name, run }: Check, client: Client, print: Print): Promise<boolean> {
  const { absent, broken } = client.target.advice;
  try {
    await run(client, (message) => print(`wait  ${message}`));
    print(`ok    ${name}`);
    return true;
  } catch (error) {
    const isCutOff = client.stopped.aborted && !(error instanceof Diagnosis);
    const cause = isCutOff ? new Diagnosis('there was no reply in time', absent) : error;
    printFailure(name, failureOf(cause, error instanceof SyntaxError ? broken : absent), print);
    return false;
  }
}

export function printFailure(name: string, { message, advice }: Diagnosis, print: Print): void {
  print(`FAIL  ${name}: ${printable(message)}`);
  print(`      ${advice}`);
}
