// Zips against one gzip, many members against few, and a zip of 1 GiB. It needs `npm run build`, and 3 GiB of disk.
import { createReadStream, rmSync } from 'node:fs';
import { devNull } from 'node:os';
import { crc32, deflateRawSync, gzipSync } from 'node:zlib';
import { ZipWriter } from '../../lambda/formats/zip/writer.ts';
import { judged, parseAnswers, toAnswers } from '../support/cases.ts';
import { run } from '../support/streams.ts';
import { readTree, zipOf } from '../support/zips.ts';
import { Pieces, throughBucket } from './bucket-server.ts';
import { bundled, KNAPSACK, MIB, printHead, printRow, required, save, scratch, sideBySide, timed } from './measure.ts';
import { asContest, casesOf, WORKLOADS } from './workloads.ts';

const GIB = 1024 * MIB;
const WARM_UP_CALLS = 2;
const batch = bundled('batch');

/** Each case's text, with its answer. Every Yes has been played out. */
async function solved(spec) {
  const cases = [...casesOf(spec)];
  const texts = cases.map(asContest);
  const results = parseAnswers((await run(`${cases.length}\n${texts.join('')}`)).text);
  if (judged(cases, results).some((verdict) => !/^(Yes|No)$/.test(verdict))) throw new Error('a Yes is wrong');
  return results.map((result, index) => ({
    text: Buffer.from(texts[index]),
    answer: Buffer.from(toAnswers([result])),
  }));
}

/** A file of these cases, and the answer to each. */
function fileOf(cases) {
  const text = Buffer.concat([Buffer.from(`${cases.length}\n`), ...cases.map((each) => each.text)]);
  return { text, answers: cases.map((each) => each.answer) };
}

function asGzip(cases) {
  const { text, answers } = fileOf(cases);
  const input = gzipSync(text, { level: 1 });
  return { path: save('cases.gz', [input]), input, output: 'answers.txt', expected: new Pieces(answers) };
}

/** A zip that holds each of `files` so many times. */
async function asZip(name, files, times = 1) {
  const packed = files.map(({ text, answers, method = 8 }) => {
    const data = method === 8 ? deflateRawSync(text, { level: 1 }) : text;
    return { answer: Buffer.concat(answers), header: { method, data, size: text.length, crc: crc32(text) } };
  });
  const members = Array(times).fill(packed).flat();
  const input = zipOf(members.map(({ header }, index) => [`${index}.in`, '', header]));
  const pieces = [];
  let current;
  const writer = new ZipWriter((bytes) => {
    const endsWithAnswer = current.equals(bytes.subarray(-current.length));
    pieces.push(
      ...(endsWithAnswer ? [Buffer.from(bytes.subarray(0, -current.length)), current] : [Buffer.from(bytes)]),
    );
  });
  for (const [index, { answer }] of members.entries()) {
    current = answer;
    await writer.add(`${index}.out`, answer);
  }
  await writer.end();
  return { path: save(name, [input]), input, output: 'answers.zip', expected: new Pieces(pieces), members };
}

async function throughCommand({ path, output, expected, members }, probe = false) {
  const measured = await timed([process.execPath, KNAPSACK, 'solve', path, '-o', scratch(output)], devNull, { probe });
  let right = true;
  if (output === 'answers') {
    const files = readTree(scratch(output));
    right = members.every(({ answer }, index) => files[`${index}.out`] === answer.toString());
  } else {
    let at = 0;
    for await (const bytes of createReadStream(scratch(output), { highWaterMark: 16 * MIB })) {
      right &&= expected.holds(bytes, at);
      at += bytes.length;
    }
    right &&= at === expected.length;
  }
  if (!right) throw new Error(`wrong answers to ${path}`);
  rmSync(scratch(output), { recursive: true });
  return measured;
}

const throughBatch = ({ input, expected }, times) => throughBucket(batch, new Pieces([input]), expected, times);
const command = (job) => async () => (await throughCommand(job)).wall;
const warm = (job) => async () => {
  const { calls } = await throughBatch(job, WARM_UP_CALLS + 1);
  return calls.at(-1).wall;
};

function printRatio(measure, time, against, bound) {
  const times = [time, against].map((milliseconds) => `${milliseconds.toFixed(0)} ms`);
  printRow(measure, ...times, `${(time / against).toFixed(2)}x`, required(time / against, bound, 'x'));
}

const singly = (cases) => cases.map((each) => fileOf([each]));
const contest = await solved(WORKLOADS['many-contest']);

async function speed() {
  printHead('Zips', 'Time', 'Against', 'Ratio', 'Bound');
  const [zip, gzip] = [await asZip('tests.zip', singly(contest)), asGzip(contest)];
  const [toZip, toFolder, plain] = await sideBySide(5, ...[zip, { ...zip, output: 'answers' }, gzip].map(command));
  printRatio('1,000 tests in a zip over one gzip: `knapsack solve` to a zip', toZip, plain, 1.5);
  printRatio('The same: to a folder', toFolder, plain, 1.5);
  printRatio('The same: the warm batch function', ...(await sideBySide(3, warm(zip), warm(gzip))), 1.5);

  // Small members, so that the cost of a member shows, and warm, so that Node's start hides nothing.
  const small = singly(await solved({ cases: 1000, items: 30 }));
  const [many, few] = [await asZip('many.zip', small, 10), await asZip('few.zip', small)];
  printRatio('10,000 members over 1,000: `knapsack solve`', ...(await sideBySide(3, command(many), command(few))), 12);
  printRatio('The same: the warm batch function', ...(await sideBySide(3, warm(many), warm(few))), 12);
}

async function size(name, job) {
  if (job.input.length < GIB) throw new Error(`the zip has only ${job.input.length} bytes`);
  for (const [way, { wall, mebibytes, downloads = '' }] of [
    ['`knapsack solve`', await throughCommand(job, true)],
    ['the batch function', await throughBatch(job, 1)],
  ]) {
    const figures = [`${(wall / 1000).toFixed(0)} s`, downloads, `${mebibytes.toFixed(0)} MiB`];
    printRow(`${name}: ${way}`, ...figures, required(mebibytes, 300, ' MiB'));
  }
  rmSync(job.path);
}

await speed();
printHead('A zip of 1 GiB', 'Time', 'Downloads', 'Peak memory', 'Bound');
const stored = (file) => ({ ...file, method: 0 });
const three = fileOf(contest.slice(0, 3));
await size('10,000 members, every other one deflated', await asZip('large.zip', [three, stored(three)], 5000));
// The second case is a Yes. Two of its answers are too large to hold, so each member is solved twice.
const [, huge] = await solved({ cases: 2, items: 1_000_000 });
const two = stored(fileOf([huge, huge]));
await size(
  'Members of two cases of 1,000,000 items',
  await asZip('large.zip', [two], Math.ceil(GIB / two.text.length)),
);
