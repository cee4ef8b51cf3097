// Zips of 1 GiB, with their time and their peak memory. It needs 3 GiB of disk.
import { rmSync } from 'node:fs';
import { asZip, fileOf, solved, throughBatch, throughCommand } from './jobs.ts';
import { GIB, printHead, printRow, required } from './measure.ts';

async function size(name, job) {
  if (job.input.length < GIB) throw new Error(`the zip has only ${job.input.length} bytes`);
  for (const [way, { wall, mebibytes, requests }] of [
    ['`knapsack solve`', await throughCommand(job, true)],
    ['the batch function', await throughBatch(job)],
  ]) {
    const downloads = requests?.filter((method) => method === 'GET').length ?? '';
    const figures = [`${(wall / 1000).toFixed(0)} s`, downloads, `${mebibytes.toFixed(0)} MiB`];
    printRow(`${name}: ${way}`, ...figures, required(mebibytes, 300, ' MiB'));
  }
  rmSync(job.path);
}

printHead('A zip of 1 GiB', 'Time', 'Downloads', 'Peak memory', 'Bound');
const stored = (file) => ({ ...file, method: 0 });
const three = fileOf(await solved({ cases: 3, items: 3000 }));
await size(
  '10,000 members, every other one deflated',
  await asZip('large.zip', [three, stored(three)], { times: 5000 }),
);
// The second case is a Yes. Two of its answers are too large to hold, so each member is solved twice.
const [, huge] = await solved({ cases: 2, items: 1_000_000 });
const two = stored(fileOf([huge, huge]));
await size(
  'Members of two cases of 1,000,000 items',
  await asZip('large.zip', [two], { times: Math.ceil(GIB / two.text.length) }),
);
