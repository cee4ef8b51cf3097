import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { projectPath } from '../../../infra/build/paths.ts';
import { shellLine } from '../../../lambda/cli/judge/shell.ts';
import { parseContest } from '../../support/cases.ts';
import { commandUnderTest } from '../../support/command.ts';
import { compile, isLegal, SOLUTIONS } from '../../support/solutions.ts';

const { knapsack, file, folder, bundle } = commandUnderTest();
/** So long that a busy machine changes no outcome. */
const PATIENT = ['--seconds', '100', '--time-limit', '60'];
const stress = (flags, ...command) => knapsack(['stress', '--seed', '1', ...flags, '--', ...command]);
let solutions;
beforeAll(async () => {
  chmodSync(bundle, 0o755);
  symlinkSync(bundle, join(folder, 'knapsack'));
  solutions = await compile(SOLUTIONS, folder, '-O1');
});

it('passes a right solution that sleeps for longer than the time limit', () => {
  const { status, stdout, stderr } = stress(
    ['--seconds', '0.1', '--time-limit', '1'],
    'sh',
    '-c',
    'sleep 1.2; echo Yes 1 1',
  );
  expect([status, stdout, stderr]).toEqual([0, '', expect.stringMatching(/^No failure in 1 case /)]);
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

it('gives the report that the manual shows, and then the steps', () => {
  const [, mistake, shown] = /stress --seed 1 \S+ (one-cut .*?)\n```\n\n```text\n(.*?)```/s.exec(
    readFileSync(projectPath('docs/contest.md'), 'utf8'),
  );
  const { stderr } = stress(PATIENT, solutions, ...mistake.split(' '));
  expect(stderr.slice(0, shown.length)).toBe(shown);
  expect(stderr).toMatch(/Alice, lightest first.*<- first difference/s);
});

describe.each([
  ['bash', '--norc', '--noediting', '-i'],
  ['zsh', '-f', '-i'],
])('pasted into %s', (shell, ...flags) => {
  const WORDS = ['', 'a b', "it's", '"$HOME"', '!!', '=ls', '~', '*', '{a,b}', '#', 'é', "\n\u001b\u202e'\\!é"];
  const paste = (line) => {
    const PATH = [folder, dirname(process.execPath), process.env.PATH].join(':');
    // Detached, or an interactive shell would take over the terminal that the tests run in.
    const options = { cwd: folder, env: { PATH, HISTFILE: '', TERM: 'dumb', LANG: 'C.UTF-8' }, detached: true };
    return spawnSync(shell, flags, { ...options, input: `${line}\nexit\n`, encoding: 'utf8' }).stdout;
  };

  it('every word comes back as it was', () => {
    expect(paste(shellLine(['printf', '[%s]', ...WORDS]))).toBe(WORDS.map((word) => `[${word}]`).join(''));
  });

  it.each([
    ['', /^ {2}printf '1\\n1 1\\n1\\n1\\n' \| knapsack test --tests - /],
    ["--save 'my case.in'", /^ {2}knapsack test --tests 'my case.in' /],
    ['> failing.in', /^ {2}knapsack test --tests failing.in /],
  ])('the last line of `stress %s` repeats the failure', (option, expected) => {
    paste(`knapsack stress --time-limit 60 ${option} -- sh -c 'read t; echo "No"' 2> report`);
    const line = readFileSync(join(folder, 'report'), 'utf8').trimEnd().split('\n').at(-1);
    expect(line).toMatch(expected);
    expect(paste(line)).toMatch(/: wrong answer in case 1, .*Input \(1 case, 1 item\).*1 failed/s);
  });
});
