// `npm run bench:size`: gigabytes through the batch function, with its time and its peak memory.
import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { FUNCTIONS } from '../../infra/functions.ts';
import { LIMITS } from '../../lambda/formats/limits.ts';
import { judged, parseAnswers, parseJsonLines } from '../support/cases.ts';
import { run } from '../support/streams.ts';
import { Repeated, throughBucket } from './bucket-server.ts';
import { bundled, KNAPSACK, MIB, printHead, printMachine, printRow, required, save, timed } from './measure.ts';
import { asContest, casesOf, WORKLOADS } from './workloads.ts';

const GIB = 1024 * MIB;
const bundle = bundled('batch');
const SHAPES = {
  '3,000 items': [...casesOf({ cases: 40, items: 3000 })],
  '30 items': [...casesOf({ cases: 4000, items: 30 })],
  '1 item': Array(50_000).fill({ capacity: 1, weights: [1], values: [1] }),
  '1,000,000 items': [...casesOf(WORKLOADS.huge)],
};

/** Nearly `bytes` of the cases over and over, with the answers that it must give. */
async function repeat(format, cases, bytes) {
  const isText = format === 'contest text';
  const block = cases.map(isText ? asContest : (given) => `${JSON.stringify(given)}\n`).join('');
  const { text } = await run(isText ? `${cases.length}\n${block}` : block);
  for (const verdict of judged(cases, (isText ? parseAnswers : parseJsonLines)(text)))
    assert.match(verdict, /^(Yes|No)$/);
  const times = Math.floor((bytes - 16) / (block.length + cases.length * Number(format === 'JSON array')));
  if (format !== 'JSON array') {
    return [
      new Repeated(isText ? `${times * cases.length}\n` : '', block, times, ''),
      new Repeated('', text, times, ''),
    ];
  }
  const inArray = (lines) => {
    const separated = lines.replaceAll('\n', ',\n');
    return new Repeated('[\n', separated, times - 1, `${separated.slice(0, -2)}\n]\n`);
  };
  return [inArray(block), inArray(text)];
}

printMachine();
printHead('Format', 'Cases of', 'Input', 'Answers', 'CPU', 'Wall', 'Peak memory', 'Must stay under');
const plan = [
  ...[GIB / 10, GIB].map((bytes) => ['contest text', '3,000 items', bytes]),
  ...['contest text', 'JSON Lines'].map((format) => [format, '1,000,000 items', GIB]),
  ...['contest text', 'JSON Lines', 'JSON array'].flatMap((format) =>
    ['3,000 items', '30 items', '1 item'].map((shape) => [format, shape, LIMITS.batchBytes]),
  ),
];
const scale = Number(process.argv[2] ?? 1);
const peaks = [];
for (const [format, shape, bytes] of plan) {
  const [input, expected] = await repeat(format, SHAPES[shape], bytes > GIB ? bytes * scale : bytes);
  const { cpu, wall, mebibytes } = await throughBucket(bundle, input, expected);
  peaks.push(mebibytes);
  const bounds = `${required(cpu / 1000, FUNCTIONS.batch.timeoutSeconds / 2, ' s')}, ${required(mebibytes, 256, ' MiB')}`;
  const sizes = [input, expected].map(({ length }) => `${(length / GIB).toFixed(1)} GiB`);
  printRow(
    format,
    shape,
    ...sizes,
    ...[cpu, wall].map((time) => `${(time / 1000).toFixed(1)} s`),
    `${mebibytes.toFixed(0)} MiB`,
    bounds,
  );
}
const growth = peaks[1] / peaks[0];
console.log(
  `\nTen times the cases take ${growth.toFixed(2)}x the memory; must stay under ${required(growth, 1.1, 'x')}`,
);

printHead('Refused, with the heap capped at 64 MiB', 'Wall', 'Peak memory', 'Must stay under');
const filler = (text) => text.repeat((64 * MIB) / text.length);
const printRefusal = (name, { wall, mebibytes }) =>
  printRow(name, `${(wall / 1000).toFixed(2)} s`, `${mebibytes.toFixed(0)} MiB`, required(mebibytes, 256, ' MiB'));
for (const [name, start, repeated] of [
  ['A header of a billion items', '1\n1000000000 1\n', '1\n'],
  ['An endless number', '1\n1 1\n', '1'],
  ['An endless row', '1\n3 1\n', '1 '],
  ['An endless JSON string', '{"id":"', 'x'],
  ['An endless JSON row', '{"weights":[', '1,'],
  ['Endless nesting', '[', '['],
]) {
  const command = [process.execPath, '--max-old-space-size=64', KNAPSACK, 'solve'];
  const refusal = await timed(command, save('refused', [start, filler(repeated)]), { probe: true, status: 1 });
  assert.match(refusal.errors, /the limit of/);
  printRefusal(name, refusal);
}
const bomb = new Repeated(gzipSync('1\n'), gzipSync(`#${' '.repeat(MIB)}\n`), 6000, '');
const refusal = await throughBucket(bundle, bomb, undefined, 1, { NODE_OPTIONS: '--max-old-space-size=64' });
assert.equal(refusal.report.errors[0].code, 'input-too-large');
printRefusal('A gzip that inflates past 5 GiB, in the bucket', refusal);
