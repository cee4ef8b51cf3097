import { mkdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import { join } from 'node:path';
import { repeatLine } from '../../../lambda/cli/judge/repeat.ts';
import { scratchFolder } from '../../support/scratch.ts';

const folder = realpathSync(scratchFolder());
const at = (name) => join(folder, name);
const INPUT = '1\n1 1\n1\n1\n';
beforeAll(() => {
  for (const name of ['1.in', '-']) writeFileSync(at(name), INPUT);
  writeFileSync(at('more.in'), INPUT + INPUT);
  for (const name of ['bin', 'node_modules', 'other']) mkdirSync(at(name));
  for (const name of ['main.js', 'other/knapsack']) writeFileSync(at(name), '', { mode: 0o755 });
  for (const name of ['bin', 'node_modules']) symlinkSync(at('main.js'), at(`${name}/knapsack`));
});
afterEach(() => jest.restoreAllMocks());

function line(save, path = 'bin', input = INPUT) {
  jest.replaceProperty(process, 'argv', ['node', at('main.js')]);
  jest.replaceProperty(process, 'env', { PATH: at(path) });
  jest.spyOn(process, 'cwd').mockReturnValue(folder);
  return repeatLine(['sol'], 2, input, save);
}

it.each(['more.in', 'missing.in', 'bin'])('carries the input itself if %s does not hold it', (name) => {
  expect(line(at(name))).toBe(String.raw`printf '1\n1 1\n1\n1\n' | knapsack test --tests - -- sol`);
});

it('keeps a long input in a temporary file, if it can', () => {
  const lineFor = (length, temporary) => {
    jest.spyOn(os, 'tmpdir').mockReturnValue(temporary);
    return line(undefined, 'bin', '1'.repeat(length));
  };
  const [, name] = /^knapsack test --tests (\S+) -- sol$/.exec(lineFor(1001, folder));
  expect(readFileSync(at(name), 'utf8')).toBe('1'.repeat(1001));
  expect([lineFor(1000, folder), lineFor(1001, at('missing'))]).toEqual(
    Array(2).fill(expect.stringMatching(/^printf/)),
  );
});

it('names a file by its short path, unless that could pass for something else', () => {
  expect([line(at('1.in')), line(at('-'))]).toEqual(
    ['1.in', at('-')].map((path) => `knapsack test --tests ${path} -- sol`),
  );
});

it.each(['node_modules', 'other', 'nowhere'])('names this program in full if the PATH is %s', (path) => {
  expect(line(at('1.in'), path)).toBe(`node ${at('main.js')} test --tests 1.in -- sol`);
});
