import { gzipSync } from 'node:zlib';
import { START_BYTES } from '../../../lambda/formats/test-set/archive.ts';
import { readingOf } from '../../../lambda/formats/test-set/content.ts';
import { caseFile, SAMPLE_CASES, SAMPLE_TEXT, toJsonLines } from '../../support/cases.ts';
import { HARMLESS } from '../../support/saved-files.ts';
import { INPUT, RIGHT } from '../../support/sets.ts';

const read = (content) => {
  const bytes = Buffer.from(content);
  return readingOf(bytes.subarray(0, START_BYTES), bytes.length <= START_BYTES);
};
const LONG = caseFile('medium.in');
const ROW = JSON.stringify(Array(3000).fill(7));

it.each(Object.entries(HARMLESS))('knows an input with %s', async (name, save) => {
  const reading = name.includes('fence') ? 'titled' : 'input';
  expect([await read(save(SAMPLE_TEXT)), await read(save(LONG))]).toEqual([reading, reading]);
});

it.each([
  ['input', 'a case that goes wrong after its first line', '# week 1\n1\n2 5\nx\n'],
  ['titled', 'a long file with a title', `Week 1\n${LONG}`],
  ['titled', 'the same, gzipped to less than is read', gzipSync(`Week 1\n9000\n${'1 1\n1\n1\n'.repeat(9000)}`)],
  ['titled', 'a title of nearly 1 KiB', `${'x'.repeat(1000)}\n${INPUT}`],
  ['input', 'a file that goes on in another encoding', Buffer.from(`${SAMPLE_TEXT}1\0\n\x002\0 \0`)],
  ['input', 'comments after the numbers', '1 # cases\n2 5 # n W\n2 3\n1 1\n'],
  ['input', 'a broken case on one line', '1\n2 5 2 3 1\n'],
  ['input', 'a file on one line', '1 2 5 2 3 1 1'],
  ['titled', 'a title over an exponent', 'Week 1\n1\n1 1e9\n1\n1\n'],
  ['titled', 'a title over quoted cells', 'Week 1\n"1",\n"2","5"\n"2","3"\n"1","1"\n'],
  ['titled', 'a title over rows that share a line', 'Week 1\n1 2 5 2 3 1 1\n'],
  ['input', 'JSON with a # in its id', '{"id": "#1", "capacity": 5}'],
  ['input', 'JSON Lines', toJsonLines(SAMPLE_CASES)],
  ['titled', 'JSON with a title', `Week 1\n${toJsonLines(SAMPLE_CASES)}`],
  ['input', 'JSON whose first row is long', `[{"Values": ${ROW}}]`],
  ['input', 'JSON with no rows', '{"capacity": 5}'],
  ['input', 'JSON with no capacity', '{"weights": [1], "values": [1]}'],
  ['input', 'a case that carries its verdict', '{"solvable": true, "capacity": 5, "weights": [1], "values": [1]}'],
  ['answers', 'a Yes', RIGHT],
  ['answers', 'a No with no line end', 'NO'],
  ['answers', 'answers on one line', 'No no Yes 1 1 2 1'],
  ['answers', 'answers in UTF-16', HARMLESS['gzipped UTF-16 with CRLF'](RIGHT)],
  ['answers', 'JSON results', '[\n{"id": 1, "solvable": true, "weights": [1], "values": [1]}]'],
  ['text', 'an empty file', ''],
  ['text', 'a note that starts with No', 'No tests were changed.\n'],
  ['text', 'a statement with its sample', `${'x'.repeat(1024)}\n${INPUT}`],
  ['text', 'a note with numbers', 'Scores\n10 20 70\n'],
  ['text', 'a long note', 'A long line of text. '.repeat(300)],
  ['text', 'a long column of numbers', `Scores\n${'900\n'.repeat(2000)}`],
  ['text', 'a program', `a = [\n  (1, 2, 3),\n]\n${`${'x'.repeat(99)}\n`.repeat(50)}`],
  ['text', 'a log', `2025-10-26 Added tests\n${`${'x'.repeat(99)}\n`.repeat(50)}`],
  ['text', 'a table', '1 2 3\n4 5 6\n'],
  ['text', 'answers with a heading', `Case 1: ${RIGHT}`],
  ['text', 'the weights of subtasks', '{"weights": [30, 70]}'],
  ['text', 'a note on JSON', 'For example\n{"values": [1]}\n{"values": [2]}\n'],
  ['text', 'long JSON of another kind', JSON.stringify({ scores: Array(3000).fill(7) }, null, 1)],
  ['binary', 'a program', '\x7fELF\x02\x01\x01\0\0\0\0\0'],
  ['binary', 'a PDF', '%PDF-1.7\n1\n2 5\n'],
  ['unknown', 'a damaged gzip', Buffer.from('1f8b0800000000000003ffff', 'hex')],
  ['unknown', 'a long comment', `${'# licence\n'.repeat(500)}${INPUT}`],
])('gives %s for %s', async (reading, _, content) => {
  expect(await read(content)).toBe(reading);
});

it('inflates no more than the first bytes of a gzip, however many it is given', async () => {
  const damagedLater = Buffer.concat([gzipSync(LONG).subarray(0, START_BYTES), Buffer.alloc(9999, 0xff)]);
  expect(await readingOf(damagedLater, true)).toBe('input');
});
