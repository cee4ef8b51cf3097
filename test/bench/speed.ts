// The command's ratios to native code, with every timed answer checked.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { judged, parseAnswers, parseJsonLines, toAnswers, toJsonLines } from '../support/cases.ts';
import {
  here,
  KNAPSACK,
  printHead,
  printRatio,
  printRow,
  required,
  save,
  scratch,
  sideBySide,
  timed,
} from './measure.ts';
import { casesOf, WORKLOADS, WORST_CASES, workload } from './workloads.ts';

/** For a ratio that lies far from its bound, or has none. The nearer it lies, the more rounds it gets. */
const ROUNDS = 5;
const NATIVE = scratch('baseline');
const SOLVE = [process.execPath, KNAPSACK, 'solve'];

/** A workload on disk, with answers that the C++ gave and the oracle has played out. */
async function prepare(name, spec) {
  const input = save(name, workload(spec));
  const { output } = await timed([NATIVE, 'one-cut'], input);
  for (const verdict of judged([...casesOf(spec)], parseAnswers(output.toString())))
    assert.match(verdict, /^(Yes|No)$/);
  return { input, expected: output };
}

async function checked(command, { input, expected }, options) {
  const run = await timed(command, input, options);
  assert(run.output.equals(expected), `${command.join(' ')} gave other answers for ${input}`);
  return run;
}

const wallOf = (command, work) => async () => (await checked(command, work)).wall;
const againstNative = (work, rounds) => sideBySide(rounds, wallOf(SOLVE, work), wallOf([NATIVE, 'one-cut'], work));

execFileSync('g++', ['-O2', '-std=c++17', '-o', NATIVE, here('baseline.cpp')], { stdio: 'inherit' });
const works = {};
for (const [name, spec] of Object.entries(WORKLOADS)) works[name] = await prepare(name, spec);

printHead('The command', 'Time', 'Against', 'Ratio', 'Bound');
for (const [name, bound, rounds] of [
  ['many-small', 1.3, 101],
  ['many-contest', 0.95, 21],
  ['huge', 0.7, 11],
]) {
  printRatio(`\`knapsack solve\` over \`one-cut\`: ${name}`, await againstNative(works[name], rounds), bound);
}

/** The answers serve as the output and as the jury's, so that all three files are read. */
async function judging(name, options) {
  const answers = scratch(`${name}.answers`);
  const run = await timed([process.execPath, KNAPSACK, 'check', '-', answers, answers], works[name].input, options);
  assert.equal(run.errors, `ok ${WORKLOADS[name].cases} cases\n`);
  return run;
}
for (const name of ['many-small', 'many-contest', 'huge']) {
  save(`${name}.answers`, [works[name].expected]);
  const pair = await sideBySide(ROUNDS, async () => (await judging(name)).wall, wallOf(SOLVE, works[name]));
  printRatio(`\`knapsack check\` over \`knapsack solve\`: ${name}`, pair, 2.5);
}

const inProcess = (work) => async () => Number((await checked([process.execPath, here('in-process.ts')], work)).errors);
printRatio('huge over large, in process', await sideBySide(3, inProcess(works.huge), inProcess(works.large)), 16);

for (const name of ['many-contest', 'many-small']) {
  const input = save(`${name}.jsonl`, [toJsonLines([...casesOf(WORKLOADS[name])])]);
  const { output } = await timed(SOLVE, input);
  assert(
    toAnswers(parseJsonLines(output.toString())) === works[name].expected.toString(),
    'JSON Lines gave other answers',
  );
  const pair = await sideBySide(ROUNDS, wallOf(SOLVE, { input, expected: output }), wallOf(SOLVE, works[name]));
  printRatio(`JSON Lines over contest text: ${name}`, pair, 3);
}

for (const name of ['contest', 'many-contest']) {
  const verdicts = (output) => output.toString().match(/Yes|No/g);
  const everyCut = async () => {
    const { wall, output } = await timed([NATIVE, 'every-cut'], works[name].input);
    assert.deepEqual(verdicts(output), verdicts(works[name].expected));
    return wall;
  };
  printRatio(
    `\`knapsack solve\` over \`every-cut\`: ${name}`,
    await sideBySide(3, wallOf(SOLVE, works[name]), everyCut),
  );
}
for (const [name, shape] of Object.entries(WORST_CASES)) {
  const work = await prepare('worst', { cases: 2, items: 1_000_000, shape });
  printRatio(`\`knapsack solve\` over \`one-cut\`: ${name}`, await againstNative(work, 3));
}

printHead('Peak memory on huge', 'Result', 'Bound');
for (const [name, { mebibytes }] of [
  ['solve', await checked(SOLVE, works.huge, { probe: true })],
  ['check', await judging('huge', { probe: true })],
]) {
  printRow(`\`knapsack ${name}\``, `${mebibytes.toFixed(0)} MiB`, required(mebibytes, 200, ' MiB'));
}
