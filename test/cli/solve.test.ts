import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { solveCommand } from '../../lambda/cli/solve/command.ts';
import {
  judgedSample,
  parseJsonLines,
  SAMPLE_CASES,
  SAMPLE_TEXT,
  SAMPLE_VERDICTS,
  toContest,
  toJsonLines,
} from '../support/cases.ts';
import { commandUnderTest } from '../support/command.ts';
import { inProcess } from '../support/in-process.ts';
import { HARMLESS, REFUSED } from '../support/saved-files.ts';
import { run } from '../support/streams.ts';
import { eventually } from '../support/waiting.ts';
import { readTree, writeTree, zipOf } from '../support/zips.ts';

const { knapsack, file, bundle, folder } = commandUnderTest();
const solve = (input) => inProcess(solveCommand, [], file(input));
const LONG = toContest(Array(10_000).fill(SAMPLE_CASES).flat());

describe('knapsack solve', () => {
  it.each([[[]], [['-']], [[file(SAMPLE_TEXT)]], [['--', file(SAMPLE_TEXT)]]])(
    'answers the sample given %j',
    (args) => {
      const { status, stdout, stderr } = knapsack(['solve', ...args], args.at(-1)?.length > 1 ? '' : SAMPLE_TEXT);
      expect([status, judgedSample(stdout), stderr]).toEqual([0, SAMPLE_VERDICTS, '']);
    },
  );

  it.each(Object.entries(HARMLESS))('reads a file with %s', async (_, save) => {
    expect(judgedSample((await solve(save(SAMPLE_TEXT))).stdout)).toEqual(SAMPLE_VERDICTS);
  });

  it.each(Object.entries(REFUSED))('refuses %s, and prints no answer', async (_, [input]) => {
    const stderr = `knapsack: ${(await run(input)).error.message}\n`;
    expect(await solve(input)).toEqual({ status: 1, stdout: '', stderr });
  });

  it('gives the same bytes for a long file as for its gzip', async () => {
    const { text } = await run(LONG);
    for (const input of [LONG, HARMLESS.gzip(LONG)])
      expect(knapsack(['solve', file(input)]).stdout === text).toBe(true);
  });

  it('says so if a fault comes after answers have gone out', async () => {
    const { status, stderr } = await solve(`${LONG}1 1\n`);
    expect([status, stderr]).toEqual([1, expect.stringContaining('discard the output written so far')]);
  });

  it('solves the good JSON cases, lists the first bad ones, and exits with 1', () => {
    const { status, stdout, stderr } = knapsack(['solve'], toJsonLines([...Array(12).fill({}), SAMPLE_CASES[0]]));
    expect(status).toBe(1);
    expect(parseJsonLines(stdout).map((result) => result.solvable)).toEqual([...Array(12), true]);
    expect(stderr.trimEnd().split('\n')).toHaveLength(11);
    expect(stderr).toContain('12 cases are invalid in all');
  });

  it('lists ten invalid cases with no total, and does not speak of output if none was written', async () => {
    expect((await solve(toJsonLines(Array(10).fill({})))).stderr.trimEnd().split('\n')).toHaveLength(10);
    expect((await solve('1\n1 5\n')).stderr).not.toContain('discard');
  });

  it('warns of a title on standard error', async () => {
    expect(await solve(`Input\n${SAMPLE_TEXT}`)).toMatchObject({
      status: 0,
      stderr: 'knapsack: warning: line 1: skipped the title "Input"\n',
    });
  });

  it('names a file that it cannot read, as text', () => {
    const stderr = 'knapsack: cannot read no\\u001b[2Jfile: no such file or directory\n';
    expect(knapsack(['solve', 'no\x1b[2Jfile'])).toEqual({ status: 1, stdout: '', stderr });
    expect(knapsack(['explain', folder])).toMatchObject({ status: 1, stderr: expect.stringContaining('directory') });
  });

  it('takes a zip through a pipe', async () => {
    expect(knapsack(['solve', '-o', 'piped'], zipOf({ '1.in': SAMPLE_TEXT })).status).toBe(0);
    expect(readTree(join(folder, 'piped'))).toEqual({ '1.out': (await run(SAMPLE_TEXT)).text });
  });

  it('leaves nothing of -o after Ctrl-C, also while it waits for input', async () => {
    const cwd = writeTree(join(folder, 'interrupted'), {});
    const child = spawn(process.execPath, [bundle, 'solve', '-o', 'answers'], { cwd });
    child.stdin.write(toJsonLines(SAMPLE_CASES));
    await eventually(() => readdirSync(cwd).length > 0);
    child.kill('SIGINT');
    expect([await once(child, 'exit'), readdirSync(cwd)]).toEqual([[null, 'SIGINT'], []]);
  });

  it.each(['solve', 'explain'])('ends quietly when the reader of %s closes the pipe', async (command) => {
    const child = spawn(process.execPath, [bundle, command, file(LONG)]);
    const stderr = child.stderr.toArray();
    await once(child.stdout, 'data');
    child.stdout.destroy();
    expect([(await once(child, 'exit'))[0], await stderr]).toEqual([0, []]);
  });
});
