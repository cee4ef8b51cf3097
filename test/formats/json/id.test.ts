import { isSameId, readId } from '../../../lambda/formats/json/id.ts';

it('finds two ids the same only if they have the same value', () => {
  const ids = [null, 0, 1, '', '1', 'a', [], {}, ['a'], { 0: 'a' }, { a: 1 }, { a: 2 }, { a: 1, b: 1 }, { b: 1 }];
  for (const id of ids) expect(ids.filter((other) => isSameId(id, structuredClone(other)))).toEqual([id]);
});

it.each([
  ['[1, 2]', '[1,2]'],
  ['"a\u202e"', '"a\\u202e"'],
])('reads the id %s', (text, id) => {
  expect(readId(Buffer.from(text), {})).toBe(id);
});

it.each([
  ['abc', 'the id "abc" is not valid JSON'],
  ['caf\xe9', 'the id "caf\ufffd" is not in UTF-8'],
])('refuses the id %s', (text, message) => {
  expect(() => readId(Buffer.from(text, 'latin1'), {})).toThrow(message);
});
