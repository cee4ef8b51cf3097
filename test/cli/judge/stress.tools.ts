import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { projectPath } from '../../../infra/build/paths.ts';
import { parseContest } from '../../support/cases.ts';
import { commandUnderTest } from '../../support/command.ts';
import { compile, isLegal, SOLUTIONS } from '../../support/solutions.ts';

const { knapsack, file, folder, bundle } = commandUnderTest();
const LEAST = '1\n1 1\n1\n1\n';
/** So long that a busy machine changes no outcome. */
const PATIENT = ['--seconds', '100', '--time-limit', '60'];
const stress = (flags, ...command) => knapsack(['stress', '--seed', '1', ...flags, '--', ...command]);
let solutions;
beforeAll(async () => {
  solutions = await compile(SOLUTIONS, folder, '-O1');
});

async function until(holds) {
  for (let turn = 0; turn < 1000 && !holds(); turn++) await setTimeout(20);
  return holds();
}
/** Whether the process whose id is in a file has ended. A zombie has. */
function isGone(idFile) {
  const id = readFileSync(join(folder, idFile), 'utf8').trim();
  return /^Z?$/.test(spawnSync('ps', ['-o', 'state=', '-p', id], { encoding: 'utf8' }).stdout.trim());
}

it('passes a right solution, which may open /dev/stdin and talk on standard error', () => {
  const script = `echo debugging >&2; "$0" every-cut < /dev/stdin`;
  expect(stress(['--seconds', '1', '--time-limit', '60'], 'sh', '-c', script, solutions)).toEqual({
    status: 0,
    stdout: '',
    stderr: expect.stringMatching(/^No failure in \d+ cases? .* Seed 1\.\n/),
  });
});

it.each([
  ['one-cut full_cut_kept', 1, 3],
  ['every-cut last_2_cuts', 1, 5],
  ['one-cut total_in_32_bits', 1, 3],
  ['every-cut weight_sort_unstable', 1, 17],
  ['one-cut verdict_kept_from_last_case', 2, 3],
  ['one-cut array_of_1000', 1, 1001],
])('shrinks %s to %i case(s), within two items of %i', (mistake, count, least) => {
  const { status, stdout } = stress([...PATIENT, '--save', 'saved.in'], solutions, ...mistake.split(' '));
  const cases = parseContest(stdout);
  expect([status, cases.length, isLegal(cases)]).toEqual([1, count, true]);
  expect(cases.flatMap(({ weights }) => weights).length).toBeLessThanOrEqual(least + 2);
  expect(readFileSync(join(folder, 'saved.in'), 'utf8')).toBe(stdout);
  const output = spawnSync(solutions, mistake.split(' '), { input: stdout }).stdout;
  expect([1, 2]).toContain(knapsack(['check', 'saved.in', file(output)]).status);
});

it('gives the report that the manual shows, and then the steps and the seed', () => {
  const [, mistake, shown] = /solution" (one-cut .*?)\n```\n\n```text\n(.*?)```/s.exec(
    readFileSync(projectPath('docs/contest.md'), 'utf8'),
  );
  const { stderr } = stress(PATIENT, solutions, ...mistake.split(' '));
  expect(stderr.slice(0, shown.length)).toBe(shown);
  expect(stderr).toMatch(/Alice, lightest first.*<- first difference.*Seed 1\.\n$/s);
});

it.each([
  ['crashes', 'printf "oops\\033[2J" >&2; kill -SEGV $$', /It crashed with SIGSEGV.*oops\\u001b\[2J/s],
  ['exits with 3', 'echo Yes 1 1; exit 3', /It exited with code 3/],
  ['reads and writes nothing', 'true', /the output has ended.*Its output\n {2}\(nothing\)/s],
  ['writes too much', 'echo Yes 1 1 No', /Expected nothing after the last case/],
  ['writes without end', 'yes', /more than the output limit of 8 MiB/],
  [
    'fails every other time',
    'if test -e flag; then rm flag; echo Yes 1 1; else touch flag; fi',
    /so it fails only at times/,
  ],
])('reports a solution that %s', (_, script, report) => {
  const { status, stdout, stderr } = stress(PATIENT, 'sh', '-c', script);
  expect([status, stdout, stderr]).toEqual([1, LEAST, expect.stringMatching(report)]);
  expect(stderr.length).toBeLessThan(2000);
});

it('says so when a failure does not come again', () => {
  const { status, stderr } = stress(PATIENT, 'sh', '-c', 'test -e seen && echo Yes 1 1; touch seen');
  expect([status, stderr]).toEqual([1, expect.stringMatching(/failed in 0 of .* only at times/)]);
});

it('stops a solution at the time limit, with all that it has started', async () => {
  const { status, stderr } = stress(['--time-limit', '1'], 'sh', '-c', 'sleep 600 & echo $! > slow; yes >&2');
  expect([status, stderr]).toEqual([1, expect.stringContaining('after the time limit of 1 s')]);
  expect(await until(() => isGone('slow'))).toBe(true);
});

it('does not wait for what a solution leaves running', async () => {
  expect(stress(PATIENT, 'sh', '-c', 'sleep 600 & echo $! > left').stderr).toContain('the output has ended');
  expect(await until(() => isGone('left'))).toBe(true);
});

it.each(['SIGINT', 'SIGTERM', 'SIGHUP'])('dies of %s, and leaves no process behind', async (signal) => {
  const script = `trap '' INT TERM HUP; sleep 600 & echo $! > new; mv new ${signal}; wait`;
  const child = spawn(process.execPath, [bundle, 'stress', ...PATIENT, '--', 'sh', '-c', script], { cwd: folder });
  await until(() => existsSync(join(folder, signal)));
  child.kill(signal);
  expect(await once(child, 'exit')).toEqual([null, signal]);
  expect(await until(() => isGone(signal))).toBe(true);
});

it('says so if the search was too short to try every size', () => {
  expect(stress(['--seconds', '0.001', '--time-limit', '60'], solutions, 'one-cut').stderr).toContain(
    'raise --seconds',
  );
});

it("does not save over the solution's own source", () => {
  const source = file('exit 1\n');
  expect(stress(['--save', source], 'sh', source)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('overwrite'),
  });
  expect(readFileSync(source, 'utf8')).toBe('exit 1\n');
});

it('keeps its exit code if the input cannot be saved', () => {
  expect(stress([...PATIENT, '--save', 'missing/1.in'], 'true')).toEqual({
    status: 1,
    stdout: LEAST,
    stderr: expect.stringContaining('cannot write missing/1.in'),
  });
});

it.each([
  ['./missing', 'there is no such program'],
  ['solutions', 'write ./ before a file in this folder'],
  [SOLUTIONS, 'it is not an executable file'],
])('cannot start %s', (command, reason) => {
  expect(stress([], command)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(reason) });
});
