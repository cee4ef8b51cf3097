import { formatBytes } from '../../lambda/formats/limits.ts';
import { plural, printable, quote } from '../../lambda/formats/wording.ts';

it('quotes 40 characters at most', () => {
  const text = 'ab'.repeat(20);
  expect([quote(text), quote(`${text}c`)]).toEqual([`"${text}"`, `"${text}..."`]);
});

it('escapes controls, odd spaces and invisible characters, and leaves letters', () => {
  expect(printable('é \x1b\x7f\u00a0\u200b\u202e🎒')).toBe('é \\u001b\\u007f\\u00a0\\u200b\\u202e🎒');
});

it('counts things and bytes', () => {
  expect([0, 1, 2].map((count) => plural(count, 'case'))).toEqual(['0 cases', '1 case', '2 cases']);
  expect([1023, 1024, 5120].map((size) => formatBytes(size * 2 ** 20))).toEqual(['1023 MiB', '1 GiB', '5 GiB']);
});
