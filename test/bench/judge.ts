// `knapsack test` on a compiled right solution, against `knapsack package`, which makes the same tests.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { projectPath } from '../../infra/build/paths.ts';
import { KNAPSACK, percentile, printHead, printRow, required, scratch, sideBySide } from './measure.ts';

const ROUNDS = 7;
const SOURCE = projectPath('lambda/cli/package/problem/submissions/accepted/one_cut.cpp');

/** The seconds until the first line of standard output, and until the end. */
async function knapsack(...args) {
  const started = performance.now();
  const seconds = () => (performance.now() - started) / 1000;
  const child = spawn(process.execPath, [KNAPSACK, ...args], { stdio: ['ignore', 'pipe', 'ignore'] });
  let firstLine;
  child.stdout.on('data', () => {
    firstLine ??= seconds();
  });
  const [code] = await once(child, 'close');
  if (code !== 0) throw new Error(`knapsack ${args.join(' ')} exited with ${code}`);
  return { firstLine, all: seconds() };
}

execFileSync('g++', ['-O2', '-o', scratch('solution'), SOURCE]);
const firstLines = [];
let packages = 0;
const [testing, packaging] = await sideBySide(
  ROUNDS,
  async () => {
    const { firstLine, all } = await knapsack('test', scratch('solution'));
    firstLines.push(firstLine);
    return all;
  },
  async () => (await knapsack('package', scratch(`package${packages++}`))).all,
);
const [firstLine, ratio] = [percentile(firstLines, 0.5), testing / packaging];

printHead('`knapsack test`', 'Time', '`knapsack package`', 'Ratio', 'Bound');
printRow('First line', `${firstLine.toFixed(2)} s`, '', '', required(firstLine, 1, ' s'));
printRow(
  'All built-in tests',
  ...[testing, packaging].map((seconds) => `${seconds.toFixed(2)} s`),
  `${ratio.toFixed(2)}x`,
  required(ratio, 1.5, 'x'),
);
