// `npm run smoke`: uses a running service as its users would, and says whether each part works.
import { quote } from '../../../lambda/formats/wording.ts';
import { Diagnosis, failureOf } from '../diagnosis.ts';
import { deployedTarget, localTarget, type Target } from '../target.ts';
import { printFailure, smoke } from './smoke.ts';

const USAGE = 'Run `npm run smoke` after `cdk deploy`, or `npm run smoke -- --local` beside `npm start`.';

function targetOf(args: string[]): Target {
  const unknown = args.find((argument) => argument !== '--local');
  if (unknown !== undefined) throw new Diagnosis(`there is no option ${quote(unknown)}`, USAGE);
  // npm keeps a flag that has no `--` before it. Whoever typed that did not mean the live stack.
  return args.length > 0 || process.env.npm_config_local ? localTarget() : deployedTarget();
}

const interrupted = new AbortController();
try {
  const target = targetOf(process.argv.slice(2));
  await target.s3.config.credentials();
  // npm passes on the signal that the terminal has already sent, so it comes twice.
  process.on('SIGINT', () => interrupted.abort());
  process.exitCode = (await smoke(target, console.log, interrupted.signal)) ? 0 : 1;
  target.s3.destroy();
} catch (error) {
  printFailure('cannot start', failureOf(error, USAGE), console.log);
  process.exitCode = 1;
}
