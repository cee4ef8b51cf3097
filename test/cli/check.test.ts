import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkCommand } from '../../lambda/cli/check.ts';
import { CASE_FILES, caseFile, casePath, parseContest, seeded, solveWith, toAnswers } from '../support/cases.ts';
import { commandUnderTest } from '../support/command.ts';
import { inProcess } from '../support/in-process.ts';
import { mutatedSolver } from '../support/mutants.ts';

const { knapsack, file, folder, bundle } = commandUnderTest();
const check = (args, stdin) => inProcess(checkCommand, args, stdin === undefined ? undefined : file(stdin));
const INPUT = casePath('sample.in');
const ANSWER = casePath('sample.ans');
const RIGHT = caseFile('sample.ans');
const junk = seeded(10);

const OUTPUTS = [
  ['the right answers', RIGHT, 0, 'ok 6 cases'],
  [
    'any letter case and spacing',
    `\ufeff${RIGHT.replaceAll('Yes', 'yEs').replaceAll('\n', ' \r\n\t')}`,
    0,
    'ok 6 cases',
  ],
  [
    'a changed number',
    RIGHT.replace('3 2 3', '3 1 3'),
    1,
    'wrong answer case 1: the known weight of item 2 was changed',
  ],
  ['a number left at 0', RIGHT.replace('2 3 2', '2 3 0'), 1, 'wrong answer case 2: the weight of item 3 is 0, out of'],
  ['a negative number', RIGHT.replace('2 3 2', '2 3 -2'), 1, 'wrong answer case 2: the weight of item 3 is -2, out of'],
  [
    'a number that wraps around',
    RIGHT.replace('3 2 3', '4294967299 2 3'),
    1,
    'wrong answer case 1: the weight of item 1',
  ],
  ['a disagreement', RIGHT.replace('2 4 1', '2 4 9'), 1, 'wrong answer case 1: Alice and Bob first differ on item 3'],
  [
    'a wrong No',
    RIGHT.replace('Yes\n3 2 3\n2 4 1', 'No'),
    1,
    'wrong answer case 1: the answer is No, but an assignment exists',
  ],
  ['a leading zero', RIGHT.replace('3 2 3', '03 2 3'), 2, 'wrong output format case 1: expected the weight of item 1'],
  ['a plus sign', RIGHT.replace('3 2 3', '+3 2 3'), 2, 'wrong output format case 1: expected the weight of item 1'],
  ['too little', RIGHT.slice(0, -3), 2, 'wrong output format case 6: expected Yes or No, but the output has ended'],
  ['too much', `${RIGHT}No\n`, 2, 'wrong output format case 6: expected nothing after the last case'],
  [
    'a wrong last case, and more',
    `${RIGHT.slice(0, -3)}Yes 1 1 1 1 1 1 1`,
    2,
    'wrong output format case 6: expected nothing',
  ],
  ['nothing', '', 2, 'wrong output format case 1'],
  ['an endless number', `Yes ${'9'.repeat(1e6)}`, 2, 'wrong output format case 1'],
  ['random bytes', Buffer.from(Array.from({ length: 5000 }, () => junk(0, 255))), 2, 'wrong output format case 1'],
];

describe('as a testlib checker', () => {
  it.each(OUTPUTS)('judges %s', async (_, output, status, message) => {
    const result = await check([INPUT, file(output), ANSWER]);
    expect(result).toEqual({ status, stdout: '', stderr: expect.stringMatching(/^[^\p{Cc}]+\n$/u) });
    expect(result.stderr.slice(0, message.length)).toBe(message);
  });

  it('needs no answer, takes an empty one, and writes a report if asked', () => {
    expect(knapsack(['check', INPUT, ANSWER]).status).toBe(0);
    const report = join(folder, 'report');
    expect(knapsack(['check', INPUT, ANSWER, file(''), report]).status).toBe(0);
    expect(readFileSync(report, 'utf8')).toBe('6 cases\n');
  });

  it("takes testlib's flags, and keeps the contestant's text as text in its XML", () => {
    const report = join(folder, 'report.xml');
    const flags = ['--testset', 'tests', '--group', '1'];
    expect(knapsack(['check', ...flags, INPUT, file('</result>&é𝟙\x1b'), ANSWER, report, '-appes']).status).toBe(2);
    const [, outcome, text] = /^<\?xml [^>]+\?><result outcome = "(.+?)">([ -;=?-~]+)<\/result>\n$/.exec(
      readFileSync(report, 'latin1'),
    );
    expect(text).toContain(`&#${'𝟙'.codePointAt(0)};`);
    expect([outcome, text.replace(/&#(\d+);/g, (_, code) => String.fromCodePoint(code))]).toEqual([
      'presentation-error',
      'case 1: expected Yes or No, but found "</result>&é𝟙\\u001b" on line 1',
    ]);
  });

  it.each([
    [RIGHT, 0],
    ['No\n'.repeat(6), 1],
  ])('gives its verdict when standard error cannot be written, number %#', async (output, status) => {
    const readOnly = openSync(INPUT, 'r');
    const exits = ['pipe', readOnly].map(async (stderr) => {
      const child = spawn(process.execPath, [bundle, 'check', INPUT, '-'], { stdio: ['pipe', 'ignore', stderr] });
      child.stderr?.destroy();
      child.stdin.end(output);
      return (await once(child, 'exit'))[0];
    });
    closeSync(readOnly);
    expect(await Promise.all(exits)).toEqual([status, status]);
  });

  it('takes a file whose name starts with a dash, but never in place of -appes', () => {
    for (const name of ['-x.out', '-appes']) writeFileSync(join(folder, name), RIGHT);
    expect(knapsack(['check', INPUT, '-x.out', ANSWER, 'dash.xml', '-appes']).status).toBe(0);
    expect(readFileSync(join(folder, 'dash.xml'), 'utf8')).toContain('<result outcome = "accepted">6 cases<');
  });

  it.each([
    ['wrong-answer', [file('No\n'.repeat(6)), ANSWER]],
    ['fail', [ANSWER, 'missing']],
  ])('calls a ruling %s in XML', async (outcome, files) => {
    const report = file('');
    await check([INPUT, ...files, report, '-APPES']);
    expect(readFileSync(report, 'utf8')).toContain(`outcome = "${outcome}"`);
  });

  it('takes a missing output for a format error', () => {
    expect(knapsack(['check', INPUT, 'missing']).status).toBe(2);
  });

  it.each([
    ['a valid Yes where the jury says No', [INPUT, ANSWER, file('No\n'.repeat(6))], "case 1: the jury's answer is No"],
    [
      'a right No where the jury says Yes',
      [INPUT, ANSWER, file('Yes\n'.repeat(6))],
      "case 6: the jury's answer is Yes",
    ],
    ['a short answer', [INPUT, ANSWER, file('Yes\n')], "case 2: the jury's answer has ended"],
    ['a long answer', [INPUT, ANSWER, file(RIGHT + RIGHT)], "the jury's answer goes on after 6 cases"],
    ['a junk answer', [INPUT, ANSWER, file('maybe')], "bad jury's answer"],
    ['a bad input, whatever the output', [file('2\n1 1\n1\n1\n'), file('junk')], 'bad input: line 1, case 2'],
    ['a missing input', ['missing', ANSWER], 'cannot read missing'],
    ['too few arguments', [INPUT], 'usage'],
    ['too many arguments', [INPUT, ANSWER, ANSWER, 'a', 'b'], 'usage'],
    ['XML with no REPORT', [INPUT, ANSWER, ANSWER, '-appes'], 'usage'],
    ['an output that cannot be read', [INPUT, folder], 'cannot read'],
    ['an unknown flag', [INPUT, ANSWER, ANSWER, '-xml'], 'unknown option "-xml"'],
    ['a flag without its value', [INPUT, ANSWER, '--group'], '--group needs a value'],
    ['a call for help among the files, whose 0 would be a verdict', [INPUT, '-h'], 'usage'],
  ])('fails on %s', async (_, args, message) => {
    expect(await check(args)).toMatchObject({
      status: 3,
      stderr: expect.stringContaining(`FAIL ${message}`),
    });
  });
});

describe('as a Kattis validator', () => {
  it.each(OUTPUTS)('judges %s', async (_, output, status, message) => {
    expect((await check(['--kattis', INPUT, ANSWER, `${folder}/`, 'a_flag', '--another'], output)).status).toBe(
      status ? 43 : 42,
    );
    expect(readFileSync(join(folder, 'judgemessage.txt'), 'utf8')).toContain(message);
  });

  it("gives no verdict for a fault that is not the contestant's", () => {
    for (const args of [[file('x'), ANSWER, folder], [INPUT, ANSWER, 'missing'], [INPUT]]) {
      expect(knapsack(['check', '--kattis', ...args], RIGHT).status).toBe(3);
    }
  });
});

describe('on the 3,600 cases', () => {
  const statuses = (outputOf) =>
    CASE_FILES.map((name) => {
      const args = [casePath(`${name}.in`), file(outputOf(name)), casePath(`${name}.verdicts`)];
      return knapsack(['check', ...args]).status;
    });

  it('accepts the solver', () => {
    expect(statuses((name) => knapsack(['solve', casePath(`${name}.in`)]).stdout)).toEqual([0, 0, 0, 0, 0, 0]);
  });

  it.each([
    ['no index tie-break', 'fill.ts', 'item < firstLeftOut ?', 'true ?'],
    ['no ceiling rule', 'fill.ts', 'cap, ceiling - 1, budget', 'cap, budget'],
    [
      'a Bob who stops at the first misfit',
      'fill.ts',
      'if (place & WHILE_OUTSIDE && weights[rank] <= room) agrees = false;',
      'if (place & WHILE_OUTSIDE) { if (weights[rank] <= room) agrees = false; else room = -1; }',
    ],
  ])('rejects a solver with %s', async (_, source, original, replacement) => {
    const solve = await mutatedSolver(source, original, replacement);
    const verdicts = statuses((name) =>
      toAnswers(parseContest(caseFile(`${name}.in`)).map((given) => solveWith(solve, given))),
    );
    expect(Math.max(...verdicts)).toBe(1);
  });
});
