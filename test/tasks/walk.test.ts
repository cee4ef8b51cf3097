import { gzipSync } from 'node:zlib';
import { LIMITS } from '../../lambda/formats/limits.ts';
import { walk } from '../../lambda/tasks/walk.ts';
import { INPUT, setOf } from '../support/sets.ts';

const sizeOf = async (input, open) => Buffer.concat(await Array.fromAsync(open(input))).length;
const sizesIn = (set, visit = sizeOf, watch = () => {}) => Array.fromAsync(walk(set, visit, watch));
afterEach(() => jest.restoreAllMocks());

/** How often the event loop turns during `work`. */
async function turnsIn(work) {
  let [turns, timer] = [0, undefined];
  const count = () => {
    turns++;
    timer = setImmediate(count);
  };
  count();
  await work().finally(() => clearImmediate(timer));
  return turns;
}

it('lets the event loop turn for each small file, as it is looked at and as it is visited', async () => {
  const files = Array.from({ length: 20 }, (_, index) => [`${index}.txt`, INPUT]);
  const set = await setOf(files);
  expect(await turnsIn(() => setOf(files))).toBeGreaterThanOrEqual(20);
  expect(await turnsIn(() => sizesIn(set))).toBeGreaterThanOrEqual(20);
});

it('tells how far it has come, in bytes after gzip', async () => {
  const positions = [];
  await sizesIn(await setOf({ '1.in': INPUT, '2.in.gz': gzipSync(INPUT) }), sizeOf, (at) => positions.push({ ...at }));
  expect([positions[0], positions.at(-1)]).toEqual([
    { tests: 2, done: 0, bytes: 0 },
    { tests: 2, done: 1, bytes: 2 * INPUT.length },
  ]);
});

it('can be stopped inside a gzip that holds nothing', async () => {
  const stop = () => {
    throw new Error('stopped');
  };
  await expect(sizesIn(await setOf({ '1.in': gzipSync('') }), sizeOf, stop)).rejects.toThrow('stopped');
});

it("holds a zip to its limit before it reads, counts a member once, and leaves out a folder's and a faulty one's", async () => {
  const folder = await setOf({ '1.in': INPUT, '2.in': INPUT, '../3.in': INPUT });
  const zip = { ...folder, kind: 'zip' };
  const twice = async (input, open) => (input.fault ? 0 : (await sizeOf(input, open)) + (await sizeOf(input, open)));
  const sizes = [2 * INPUT.length, 2 * INPUT.length, 0];
  jest.replaceProperty(LIMITS, 'batchBytes', 2 * INPUT.length);
  expect(await sizesIn(zip, twice)).toEqual(sizes);
  jest.replaceProperty(LIMITS, 'batchBytes', 2 * INPUT.length - 1);
  expect(await sizesIn(folder, twice)).toEqual(sizes);
  await expect(sizesIn(zip, () => Promise.reject(new Error('visited')))).rejects.toThrow('over the limit');
});

it('closes a member that a visit leaves half read', async () => {
  const set = await setOf({ '1.in': INPUT });
  const closed = jest.fn();
  set.inputs[0].member.open = async function* () {
    try {
      for (;;) yield Buffer.alloc(1000, '1');
    } finally {
      closed();
    }
  };
  await sizesIn(set, (input, open) => open(input).next());
  expect(closed).toHaveBeenCalledTimes(1);
});
