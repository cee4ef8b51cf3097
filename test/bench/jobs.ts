// Files with the answers that they must get, and the two ways to solve them: the command and the batch function.
import { createReadStream, rmSync } from 'node:fs';
import { devNull } from 'node:os';
import { crc32, deflateRawSync, gzipSync } from 'node:zlib';
import { ZipWriter } from '../../lambda/formats/zip/writer.ts';
import { judged, parseAnswers, toAnswers } from '../support/cases.ts';
import { run } from '../support/streams.ts';
import { readTree, zipOf } from '../support/zips.ts';
import { throughBucket } from './bucket-server.ts';
import { bundled, KNAPSACK, MIB, save, scratch, timed } from './measure.ts';
import { Pieces } from './pieces.ts';
import { asContest, casesOf } from './workloads.ts';

const batch = bundled('batch');

/** Each case's text, with its answer. Every Yes has been played out. */
export async function solved(spec) {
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
export function fileOf(cases) {
  const text = Buffer.concat([Buffer.from(`${cases.length}\n`), ...cases.map((each) => each.text)]);
  return { text, answers: cases.map((each) => each.answer) };
}

export function asGzip(cases) {
  const { text, answers } = fileOf(cases);
  const input = gzipSync(text, { level: 1 });
  return { path: save('cases.gz', [input]), input, output: 'answers.txt', expected: new Pieces(answers) };
}

/** A zip that holds each of `files` so many times, with `attachments` spread evenly among them. */
export async function asZip(name, files, { times = 1, attachments = [] } = {}) {
  const packed = files.map(({ text, answers, method = 8 }) => {
    const data = method === 8 ? deflateRawSync(text, { level: 1 }) : text;
    return { answer: Buffer.concat(answers), header: { method, data, size: text.length, crc: crc32(text) } };
  });
  const members = Array(times).fill(packed).flat();
  const rows = members.map(({ header }, index) => [`${index}.in`, '', header]);
  for (const [index, [file, bytes]] of attachments.entries()) {
    rows.splice(Math.floor((index * members.length) / attachments.length), 0, [file, bytes, { method: 0 }]);
  }
  const input = zipOf(rows);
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

export async function throughCommand({ path, output, expected, members }, probe = false) {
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

export const throughBatch = ({ input, expected }, options) =>
  throughBucket(batch, input instanceof Pieces ? input : new Pieces([input]), expected, options);
