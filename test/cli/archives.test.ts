import {
  linkSync,
  lstatSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { auditCommand } from '../../lambda/cli/audit.ts';
import { solveCommand } from '../../lambda/cli/solve/command.ts';
import { caseFile, SAMPLE_TEXT } from '../support/cases.ts';
import { inProcess } from '../support/in-process.ts';
import { HARMLESS } from '../support/saved-files.ts';
import { scratchFolder } from '../support/scratch.ts';
import { run } from '../support/streams.ts';
import { readTree, unzip, writeTree, zipOf } from '../support/zips.ts';

const root = scratchFolder();
const JURY = caseFile('sample.ans');
const TESTS = { 'd/1.in': SAMPLE_TEXT, 'd/1.ans': JURY, 'd/2.in': SAMPLE_TEXT, 'notes\x1b.md': '' };

let folder;
let ANSWER;
beforeAll(async () => {
  ANSWER = (await run(SAMPLE_TEXT)).text;
});
beforeEach(() => {
  folder = mkdtempSync(join(root, 'case-'));
});

const at = (name) => join(folder, name);
const asZip = (files) => join(writeTree(folder, { 'tests.zip': zipOf(files) }), 'tests.zip');
const asFolder = (files) => writeTree(at('tests'), files);
const solve = (source, path) => inProcess(solveCommand, [source, '-o', path]);
const audit = (source) => inProcess(auditCommand, [source]);
const refused = (text) => ({ status: 1, stdout: '', stderr: expect.stringContaining(text) });

describe.each([
  ['a zip', asZip],
  ['a folder', asFolder],
])('%s of tests', (_, pack) => {
  it.each([
    ['out', readTree],
    ['out.zip', (path) => unzip(readFileSync(path))],
  ])('is solved into %s, with a summary', async (name, read) => {
    const stderr = `knapsack: skipped 2 files: d/1.ans, notes\\u001b.md
knapsack: wrote 2 answers to ${at(name)} (12 cases: 10 Yes, 2 No)\n`;
    expect(await solve(pack(TESTS), at(name))).toEqual({ status: 0, stdout: '', stderr });
    expect(await read(at(name))).toEqual({ 'd/1.out': ANSWER, 'd/2.out': ANSWER });
  });

  it('keeps the good answers beside a bad input, and exits with 1', async () => {
    expect(await solve(pack({ ...TESTS, 'd/1.in': '1\n1 5\nx\n' }), at('out'))).toEqual(refused('d/1.in: line 3'));
    expect(readTree(at('out'))).toEqual({ 'd/2.out': ANSWER });
  });

  it.each([
    [{ '1.in': '' }, 'there are no answers'],
    [{ 'a.md': '' }, 'holds no input'],
  ])('writes nothing for %j', async (files, message) => {
    expect(await solve(pack(files), at('out'))).toEqual(refused(message));
    expect(readdirSync(folder)).toHaveLength(1);
  });

  it('needs -o', async () => {
    expect(await inProcess(solveCommand, [pack(TESTS)])).toEqual({ ...refused('add -o PATH'), status: 2 });
  });

  it('is audited, a line a test', async () => {
    const answers = {
      ...{ '10.ans': JURY, '2.OUT': ANSWER, '3.a': JURY.replace(/^Yes\n.*\n.*/, 'No'), '4.ans': '' },
      ...{ '6.ans': '%PDF-', '7.ans': JURY, '8.ans': `${JURY}No\n` },
    };
    const inputs = Object.fromEntries([10, 2, 3, 4, 5, 6, 8].map((number) => [`${number}.in`, SAMPLE_TEXT]));
    const { status, stdout, stderr } = await audit(pack({ ...inputs, ...answers, '7.in': '1\n1 5\nx\n' }));
    expect([status, stderr]).toEqual([1, '']);
    expect(stdout.split('\n')).toEqual([
      '2.in, 2.OUT: ok 6 cases',
      expect.stringMatching(/^3.in, 3.a: wrong answer case 1: /),
      expect.stringMatching(/^4.in, 4.ans: wrong output format case 1: /),
      '5.in: FAIL no answer file lies beside this input',
      expect.stringMatching(/^6.in, 6.ans: wrong output format .*a PDF/),
      expect.stringMatching(/^7.in, 7.ans: FAIL bad input: line 3/),
      expect.stringMatching(/^8.in, 8.ans: wrong output format case 6: /),
      '10.in, 10.ans: ok 6 cases',
      '8 tests: 2 right, 6 not',
      '',
    ]);
  });

  it('is all right with answers in any encoding', async () => {
    const saved = ['gzip', 'a byte-order mark', 'UTF-16BE', 'gzipped UTF-16 with CRLF', 'CR'].flatMap((way, index) => [
      [`input${index}.txt`, SAMPLE_TEXT],
      [`output${index}.txt`, HARMLESS[way](JURY)],
    ]);
    const { status, stdout } = await audit(pack(Object.fromEntries(saved)));
    expect([status, stdout.split('\n').at(-2)]).toEqual([0, '5 tests: all right']);
  });
});

it("stops an audit at a damaged answer, and does not call it the jury's mistake", async () => {
  const zip = asZip([
    ['1.in', SAMPLE_TEXT],
    ['1.ans', `x${' '.repeat(2 ** 21)}`, { crc: 1 }],
  ]);
  expect(await audit(zip)).toEqual(refused('1.ans: the zip is damaged'));
});

it.each([[[]], [[join(writeTree(root, { plain: SAMPLE_TEXT }), 'plain')]]])('does not audit %j', async (args) => {
  expect(await inProcess(auditCommand, args)).toEqual({ ...refused('a zip or a folder'), status: 2 });
});

it('refuses a workbook as what it is, with or without -o', async () => {
  const workbook = asZip({ '[Content_Types].xml': '', 'xl/workbook.xml': '' });
  expect(await inProcess(solveCommand, [workbook])).toEqual(refused('a workbook'));
  expect(await solve(workbook, at('out'))).toEqual(refused('a workbook'));
});

it('follows a link to a file, names one that is broken, and enters no link to a folder', async () => {
  const tests = asFolder({ '1.in': SAMPLE_TEXT, '.git/2.in': SAMPLE_TEXT });
  for (const [name, target] of Object.entries({ '2.in': '1.in', '3.in': 'gone', 4: '.' })) {
    symlinkSync(target, join(tests, name));
  }
  const { stderr } = await solve(tests, at('out'));
  expect(stderr).toContain('3.in: cannot read it: no such file or directory\nknapsack: skipped 2 files: .git/, 4/\n');
  expect(readTree(at('out'))).toEqual({ '1.out': ANSWER, '2.out': ANSWER });
});

describe('-o', () => {
  it('may be the folder of tests, or lie inside it, and may be run again', async () => {
    const tests = asFolder({ '1.in': SAMPLE_TEXT });
    for (const path of [tests, tests, join(tests, 'out'), join(tests, 'out')]) {
      expect((await solve(tests, path)).status).toBe(0);
    }
    expect(readTree(tests)).toEqual({ '1.in': SAMPLE_TEXT, '1.out': ANSWER, 'out/1.out': ANSWER });
  });

  it("writes nothing into a folder where a jury's answer is in the way, by whatever path", async () => {
    const files = { '1.in': SAMPLE_TEXT, '2.in': SAMPLE_TEXT, '2.out': `${JURY}\n` };
    const tests = asFolder(files);
    symlinkSync(tests, at('link'));
    for (const path of [tests, at('link')])
      expect(await solve(tests, path)).toEqual(refused('2.out: it exists already'));
    expect(readTree(tests)).toEqual(files);
  });

  it('never replaces the zip that it reads', async () => {
    expect(await solve(asZip(TESTS), at('tests.zip'))).toEqual(refused('exists already'));
    expect(readFileSync(at('tests.zip'))).toEqual(zipOf(TESTS));
  });

  it.each(['cases', 'hard', 'to-cases', '2.in', '2.out', 'to-jury', 'other.ans', 'output3.txt', 'set.zip'])(
    'for one file never replaces %s',
    async (name) => {
      const others = ['2.in', '2.out', 'other.ans', 'input3.txt', 'output3.txt', 'set.zip'].map((file) => [file, 'x']);
      writeTree(folder, { cases: SAMPLE_TEXT, ...Object.fromEntries(others) });
      linkSync(at('cases'), at('hard'));
      symlinkSync('cases', at('to-cases'));
      symlinkSync('2.out', at('to-jury'));
      const before = readTree(folder);
      expect(await solve(at('cases'), at(name))).toEqual(refused(`cannot write ${at(name)}`));
      expect(await inProcess(solveCommand, ['-o', at(name)], at('cases'))).toEqual(refused('cannot write'));
      expect(readTree(folder)).toEqual(before);
    },
  );

  it('for one file is not a zip', async () => {
    writeTree(folder, { cases: SAMPLE_TEXT });
    expect(await solve(at('cases'), at('new.zip'))).toEqual({ ...refused('not a zip'), status: 2 });
  });

  it('for one file replaces any other file, through a link and with its mode, but only with a whole answer', async () => {
    writeTree(folder, { '1.in': SAMPLE_TEXT, 'bad.in': `${SAMPLE_TEXT}1 1\n` });
    writeFileSync(at('answers.txt'), 'old', { mode: 0o600 });
    symlinkSync('answers.txt', at('link'));
    const before = readTree(folder);
    for (const name of ['link', 'new']) expect(await solve(at('bad.in'), at(name))).toEqual(refused('no answers'));
    expect(readTree(folder)).toEqual(before);
    for (const name of ['link', '1.out', '1.out']) {
      expect(await solve(at('1.in'), at(name))).toEqual({ status: 0, stdout: '', stderr: '' });
    }
    expect(readTree(folder)).toEqual({ ...before, 'answers.txt': ANSWER, '1.out': ANSWER });
    expect([lstatSync(at('link')).isSymbolicLink(), statSync(at('link')).mode & 0o777]).toEqual([true, 0o600]);
  });

  it('for one file keeps the results beside an invalid JSON case, takes - for standard output, and no folder', async () => {
    writeTree(folder, { 'a.jsonl': '{}\n{}\n', '1.in': SAMPLE_TEXT });
    expect(await solve(at('a.jsonl'), at('out'))).toEqual(refused('case 2'));
    expect(readFileSync(at('out'), 'utf8')).toBe((await run('{}\n{}\n')).text);
    expect((await solve(at('1.in'), '-')).stdout).toBe(ANSWER);
    expect(await solve(at('1.in'), folder)).toEqual(refused('it is a folder'));
  });
});
