import { posix, win32 } from 'node:path';
import fc from 'fast-check';
import { folded, juryNames, layoutOf } from '../../../lambda/formats/test-set/layout.ts';

const layout = (names) => layoutOf({ kind: 'zip', members: names.map((name) => ({ name })) });
const answersTo = (names) => layout(names).tests.map(({ answerName, fault }) => fault?.code ?? answerName);

it.each([
  ['Kattis', 'problem.yaml data/sample/1.in data/sample/1.ans', 'data/sample/1.out'],
  ['Polygon', 'problem.xml tests/01 tests/01.a statements/input.tex files/tests.txt', 'tests/01.out'],
  ['Hydro', 'input1.txt output1.txt config.json', 'input1.txt.out'],
  ['any letter case', 'A.IN Input2.TXT c.JSONL', 'A.out Input2.TXT.out c.JSONL.out'],
  ['gzip', '1.in.gz 2.gz c.ndjson.gz', '1.in.gz.out 2.gz.out c.ndjson.gz.out'],
  ['a Mac', '1.in __MACOSX/._1.in __MACOSX/2.in .DS_Store ._3.in .git/objects/12', '1.out'],
  ['Windows', 'd\\e\\1.in', 'd/e/1.out'],
  ['bsdtar', './1.in ./d//2.in', '1.out d/2.out'],
  ['archives inside', '1.in more.zip 2.in.zip more.tar.gz', '1.out'],
  ['plain names', 'a.txt layout.json output1.txt a.ans.txt 1_out.txt answers.json', 'a.txt.out layout.json.out'],
  ['one stem twice', '1.in 1 1.IN', '1.in.2.out 1.out 1.IN.out'],
  ['a folder in the way', '1.in 1.out/2.in', '1.in.out 1.out/2.out'],
  ['one name twice', 'd/1.in d\\1.in 2.in', 'bad-member bad-member 2.out'],
  [
    'names that lead out',
    '../1.in a/../../2.in /3.in C:\\4.in ..\\5.in a..b/6.in',
    `${'bad-member '.repeat(5)}a..b/6.out`,
  ],
])('finds the inputs of %s', (_, names, answers) => {
  expect(answersTo(names.split(' '))).toEqual(answers.split(' '));
});

it('says which names count if none does', () => {
  expect(() => layout(['output1.txt', '1.ans', '.in'])).toThrow(/holds no input.*\*\.in, input\*\.txt, digits/);
});

it('never gives two answers one path, nor any a path that leads outside', () => {
  const part = fc.constantFrom(...'1 1 a A .in .in .IN .out .2 / / \\ . .. C: é e\u0301'.split(' '), ' ');
  const name = fc.array(part, { maxLength: 5 }).map((parts) => `${parts.join('')}.in`);
  const holds = (names) => {
    const answers = layout(['1', ...names]).tests.flatMap(({ fault, answerName }) => (fault ? [] : [answerName]));
    for (const { resolve, sep } of [posix, win32]) {
      const paths = answers.map((answer) => folded(resolve('/root', answer)) + sep);
      for (const path of paths) {
        expect(path.startsWith(`${sep}root${sep}`)).toBe(true);
        expect(paths.filter((other) => other.startsWith(path))).toHaveLength(1);
      }
    }
  };
  fc.assert(fc.property(fc.array(name, { maxLength: 12 }), holds), { seed: 1, numRuns: 200 });
});

it.each([
  ['d/1.in', 'd/1.ans d/1.out d/1.a d/1.ans.gz d/1.in.out'],
  ['tests/01', 'tests/01.a'],
  ['in/1.in.txt', 'in/1.out.txt in/1.ans.txt'],
  ['in1.txt', 'out1.txt'],
  ['1.in.gz', '1.ans 1.out.gz 1.in.gz.out'],
  ['input/input1.txt', 'input/output1.txt output/output1.txt'],
])("knows what a jury's answer to %s may be called", (input, names) => {
  expect(juryNames(input)).toEqual(expect.arrayContaining(names.split(' ')));
  expect(juryNames(input)).not.toContain(input);
});
