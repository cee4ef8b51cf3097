// Answers standard input several times over. Prints the answer, and on standard error the median warm time.
import { readFileSync, writeFileSync } from 'node:fs';
import { Reader } from '../../lambda/formats/reader.ts';
import { answer } from '../../lambda/tasks/answer.ts';

const CHUNK_BYTES = 256 * 1024;
const input = readFileSync(0);
const chunks = Array.from({ length: Math.ceil(input.length / CHUNK_BYTES) }, (_, index) =>
  input.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES),
);

const output = Buffer.alloc(2 * input.length);
let length;
const write = (bytes) => {
  output.set(bytes, length);
  length += bytes.length;
};
const times = [];
while (times.length < 7) {
  length = 0;
  const started = performance.now();
  await answer(new Reader(chunks), { write, invalid() {} });
  times.push(performance.now() - started);
}
writeFileSync(1, output.subarray(0, length));
console.error(String(times.slice(2).sort((a, b) => a - b)[2]));
