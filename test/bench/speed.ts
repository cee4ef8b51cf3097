// `npm run bench`: ratios to native code and to an empty Node process, with every timed answer checked.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import {
  judged,
  judgedSample,
  parseAnswers,
  parseJsonLines,
  SAMPLE_TEXT,
  SAMPLE_VERDICTS,
  toAnswers,
  toJsonLines,
} from '../support/cases.ts';
import { apiEvent } from '../support/events.ts';
import { Repeated, throughBucket } from './bucket-server.ts';
import {
  bundled,
  here,
  invoked,
  KNAPSACK,
  percentile,
  printHead,
  printMachine,
  printRow,
  required,
  save,
  scratch,
  sideBySide,
  timed,
} from './measure.ts';
import { casesOf, WORKLOADS, WORST_CASES, workload } from './workloads.ts';

const ROUNDS = 21;
const NATIVE = scratch('baseline');
const SOLVE = [process.execPath, KNAPSACK, 'solve'];
const ms = (time) => `${time.toFixed(time < 10 ? 2 : 0)} ms`;
const times = (ratio) => `${ratio.toFixed(2)}x`;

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
const againstNative = (work, rounds = ROUNDS) =>
  sideBySide(rounds, wallOf(SOLVE, work), wallOf([NATIVE, 'one-cut'], work));

function printRatio(name, [ours, theirs], must, aim) {
  const ratio = ours / theirs;
  const bounds = must ? [required(ratio, must, 'x'), `${aim}x ${ratio <= aim ? 'met' : 'not met'}`] : ['', ''];
  printRow(name, ms(ours), ms(theirs), times(ratio), ...bounds);
}

printMachine();
execFileSync('g++', ['-O2', '-std=c++17', '-o', NATIVE, here('baseline.cpp')], { stdio: 'inherit' });
const works = {};
for (const [name, spec] of Object.entries(WORKLOADS)) works[name] = await prepare(name, spec);
const solveBundle = bundled('solve');
const batchBundle = bundled('batch');
const manyContest = works['many-contest'];

printHead('Measure', 'Time', 'Against', 'Ratio', 'Must reach', 'Aim');
for (const [name, must, aim, rounds] of [
  // It lies closer to its bound than the usual rounds can tell.
  ['many-small', 1.3, 0.8, 101],
  ['many-contest', 0.95, 0.6],
  ['huge', 0.7, 0.4],
]) {
  printRatio(`\`knapsack solve\` over \`one-cut\`: ${name}`, await againstNative(works[name], rounds), must, aim);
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
  const pair = await sideBySide(11, async () => (await judging(name)).wall, wallOf(SOLVE, works[name]));
  printRatio(`\`knapsack check\` over \`knapsack solve\`: ${name}`, pair, 2.5, 1.5);
}

const inProcess = (work) => async () => Number((await checked([process.execPath, here('in-process.ts')], work)).errors);
printRatio('huge over large, in process', await sideBySide(3, inProcess(works.huge), inProcess(works.large)), 16, 12);

const whole = (bytes) => new Repeated(bytes, '', 0, '');
const batch = (calls) =>
  throughBucket(batchBundle, whole(readFileSync(manyContest.input)), whole(manyContest.expected), calls);
const [cold, warm, command] = await sideBySide(
  ROUNDS,
  async () => (await batch(1)).cpu,
  async () => (await batch(3)).calls[2].cpu,
  async () => (await checked(SOLVE, manyContest, { probe: true })).cpu,
);
printRatio('The warm batch function over `knapsack solve`, CPU', [warm, command], 1.2, 1.05);
printRatio('The same, cold: paid once for each new process', [cold, command]);

for (const name of ['many-contest', 'many-small']) {
  const input = save(`${name}.jsonl`, [toJsonLines([...casesOf(WORKLOADS[name])])]);
  const { output } = await timed(SOLVE, input);
  assert(
    toAnswers(parseJsonLines(output.toString())) === works[name].expected.toString(),
    'JSON Lines gave other answers',
  );
  const pair = await sideBySide(ROUNDS, wallOf(SOLVE, { input, expected: output }), wallOf(SOLVE, works[name]));
  printRatio(`JSON Lines over contest text: ${name}`, pair, 3, 1.5);
}

const empty = save('empty.cjs', []);
const start = async () => {
  const { wall, result } = await invoked(solveBundle, apiEvent('POST /v1/solve', SAMPLE_TEXT), 1);
  assert.deepEqual(judgedSample(result.body), SAMPLE_VERDICTS);
  return wall;
};
const bare = async () => (await timed([process.execPath, empty], empty)).wall;
printRatio('Solving function, loaded and answering, over empty Node', await sideBySide(101, start, bare), 1.2, 1.05);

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

printHead('Measure', 'Result', 'Bound');
for (const [name, { mebibytes }] of [
  ['solve', await checked(SOLVE, works.huge, { probe: true })],
  ['check', await judging('huge', { probe: true })],
]) {
  const bounds = `must reach ${required(mebibytes, 200, ' MiB')}, aim 128 MiB`;
  printRow(`Peak memory of \`knapsack ${name}\` on huge`, `${mebibytes.toFixed(0)} MiB`, bounds);
}

// The second case of many-contest is a Yes, which has the longer answer.
const [, given] = casesOf({ cases: 2, items: 3000 });
const request = apiEvent('POST /v1/solve', `1\n${[...workload({ cases: 2, items: 3000 })][2]}`);
const [first, many] = [
  await invoked(solveBundle, request, 1, { probe: true }),
  await invoked(solveBundle, request, 3000),
];
for (const { result } of [first, many]) assert.deepEqual(judged([given], parseAnswers(result.body)), ['Yes']);
const warmCalls = many.calls.slice(500).map(({ wall }) => wall);
printRow(
  'A request of 3,000 items, warm',
  `p50 ${ms(percentile(warmCalls, 0.5))}, p99 ${ms(percentile(warmCalls, 0.99))}`,
  '',
);
printRow(
  'The same, cold, whole process',
  `${ms(first.wall)}, ${first.mebibytes.toFixed(0)} MiB`,
  "the statement's 2 s and 1,024 MB",
);
