import { existsSync, mkdtempSync, readdirSync, readFileSync, stat, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { writeDestination } from '../../lambda/cli/io/destination.ts';
import { scratchFolder } from '../support/scratch.ts';
import { readTree, unzip, writeTree } from '../support/zips.ts';

const root = scratchFolder();
let folder;
beforeEach(() => {
  folder = mkdtempSync(join(root, 'case-'));
});

const FILES = { 'a.txt': 'a', 'd/e/é.txt': '', 'd/f.txt': 'f' };
const addAll = (files) => async (destination) => {
  for (const [name, text] of Object.entries(files)) await destination.add(name, text);
};
const keep = async () => 'it exists already';
const breaksOff = async (write) => {
  await write(Buffer.from('half'));
  throw new Error('broken');
};

describe.each([
  ['out', readTree],
  ['out.ZIP', (path) => unzip(readFileSync(path))],
])('the destination %s', (name, read) => {
  it('holds the files that were added, and nothing of one that broke off', async () => {
    await writeDestination(join(folder, name), async (destination) => {
      await expect(destination.add('x/first', breaksOff)).rejects.toThrow('broken');
      await addAll(FILES)(destination);
      await expect(destination.add('last', breaksOff)).rejects.toThrow('broken');
      expect(existsSync(join(folder, name))).toBe(false);
    });
    expect([await read(join(folder, name)), readdirSync(folder)]).toEqual([FILES, [name]]);
  });

  it('is absent after an error, and leaves no handler of signals', async () => {
    const handlers = process.listenerCount('SIGINT');
    const fill = (destination) => destination.add('a', breaksOff);
    await expect(writeDestination(join(folder, name), fill)).rejects.toThrow('broken');
    expect([readdirSync(folder), process.listenerCount('SIGINT')]).toEqual([[], handlers]);
  });

  it('is refused if it exists, if only as a link that leads nowhere', async () => {
    symlinkSync(join(folder, 'nowhere'), join(folder, name));
    for (const guard of [undefined, keep]) {
      await expect(writeDestination(join(folder, name), addAll(FILES), guard)).rejects.toThrow('exists already');
    }
    expect(readdirSync(folder)).toEqual([name]);
  });

  it('can be written again with the same files, but not with one that differs', async () => {
    const path = join(folder, name);
    await writeDestination(path, addAll(FILES));
    await expect(writeDestination(path, () => Promise.reject(new Error('too late')))).rejects.toThrow('exists already');
    await writeDestination(path, addAll(FILES), keep);
    const changed = addAll({ '0.txt': 'new', ...FILES, 'd/f.txt': 'g' });
    await expect(writeDestination(path, changed, keep)).rejects.toThrow('exists already');
    expect(await read(path)).toEqual(FILES);
  });
});

it('adds to a folder, but never through a link inside it', async () => {
  const [out, other] = [writeTree(join(folder, 'out'), { 'd/old': 'old' }), writeTree(join(folder, 'other'), {})];
  await writeDestination(out, addAll(FILES), keep);
  symlinkSync(other, join(out, 'link'));
  await expect(writeDestination(out, addAll({ 'link/a': 'a' }), keep)).rejects.toThrow('link: it exists already');
  expect([readTree(out), readTree(other)]).toEqual([{ ...FILES, 'd/old': 'old' }, {}]);
});

it('moves nothing into place before a signal that has come is heard', async () => {
  // A signal is heard in the event loop's poll phase, which lies between the first turn of immediates and the second.
  let seen;
  await writeDestination(join(folder, 'out'), async () => {
    await new Promise((resolve) => stat(folder, resolve));
    const look = () => {
      seen = existsSync(join(folder, 'out'));
    };
    setImmediate(() => setImmediate(look));
  });
  expect([seen, existsSync(join(folder, 'out'))]).toEqual([false, true]);
});

it('names a path that it cannot write', async () => {
  const path = join(folder, 'no/such');
  await expect(writeDestination(path, addAll(FILES))).rejects.toThrow(`cannot write ${path}: no such file`);
});
