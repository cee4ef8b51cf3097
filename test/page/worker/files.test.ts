import { gzipSync } from 'node:zlib';
import { excerptOf, InputFile, slices, textOf } from '../../../lambda/page/worker/files.ts';
import { inPieces } from '../../support/streams.ts';

const SLICE = 256 * 1024;
const whole = (text) => [Buffer.from(text)];
const joined = async (chunks) => Buffer.concat(await Array.fromAsync(chunks));

/** Makes a file act as one that has changed on disk, which a browser reads only in empty slices. */
function spoil(file) {
  const failing = { arrayBuffer: () => Promise.reject(new Error('changed')) };
  return Object.assign(file, failing, { slice: () => (file.size > 0 ? failing : new Blob([])) });
}

describe('a file', () => {
  it.each([0, 1, SLICE, SLICE + 1])('of %i bytes is read whole', async (size) => {
    const bytes = Buffer.alloc(size, 'abc');
    const file = new File([bytes], 'a');
    for (const chunks of [slices(file, 'input'), new InputFile(file).chunks()]) {
      expect((await joined(chunks)).equals(bytes)).toBe(true);
    }
  });

  it.each(['', '1'])('of "%s" that has changed is named, with its box', async (text) => {
    await expect(joined(slices(spoil(new File([text], 'a\x1b')), 'output'))).rejects.toHaveProperty('fault', {
      message: expect.stringMatching(/^a\P{Cc}+ cannot be read/u),
      field: 'output',
      isUnreadable: true,
    });
  });

  it('of cases outlives a change once it has been read, and tells its progress', async () => {
    const file = new File([Buffer.alloc(2 * SLICE)], 'a');
    const input = new InputFile(file);
    await joined(input.chunks());
    spoil(file);
    const shares = [];
    expect((await joined(input.chunks((share) => shares.push(share)))).length).toBe(2 * SLICE);
    expect(shares).toEqual([0, 0.5]);
    await expect(joined(new InputFile(file).chunks())).rejects.toHaveProperty('fault.field', 'input');
  });
});

describe('the text for a box', () => {
  it('is what the reader sees', async () => {
    expect(await textOf(whole(gzipSync(Buffer.from('\ufeff1\r\n2', 'utf16le'))))).toBe('1\n2');
    expect(await textOf(inPieces('a lent buffer, used again and again '.repeat(40), [600]))).toBe(
      'a lent buffer, used again and again '.repeat(40),
    );
  });

  it.each([
    ['100,000 characters', 'x'.repeat(100_000), 100_000],
    ['as many in UTF-16', Buffer.from('x'.repeat(100_000), 'utf16le'), 100_000],
    ['one more', 'x'.repeat(100_001), undefined],
    ['far more', 'x'.repeat(300_000), undefined],
    ['2,000 lines', '\n'.repeat(1999), 1999],
    ['one more line', '\n'.repeat(2000), undefined],
    ['a PDF', '%PDF-1.7', 0],
  ])('has the right length for %s', async (_, content, length) => {
    expect((await textOf(whole(content)))?.length).toBe(length);
  });

  it('is not made up for a file that cannot be read', async () => {
    await expect(textOf(slices(spoil(new File(['1'], 'a')), 'input'))).rejects.toThrow('cannot be read');
  });
});

describe('an excerpt', () => {
  const shown = async (source, place) =>
    (await excerptOf(source, place))?.lines.map(
      ({ number, before, word, after }) => `${number} ${before}<${word}>${after}`,
    );

  it.each([1, 5, 9999])('has two lines on each side, read in pieces of %i', async (size) => {
    const text = `${'\n'.repeat(2000)}aaa\nbb\n\nd\t\u00e9e, f\ng\nh\ni\n`;
    expect(await shown(inPieces(text, [size]), { line: 2004, column: 3 })).toEqual([
      '2002 <>bb',
      '2003 <>',
      '2004 d <\u00e9e>, f',
      '2005 <>g',
      '2006 <>h',
    ]);
  });

  it.each([
    ['a\nb', { line: 2 }, ['1 <>a', '2 <>b']],
    ['a\n', { line: 1, column: 2 }, ['1 a<>']],
    ['a\n', { line: 2 }, undefined],
    ['a\n', {}, undefined],
    ['[-1]}', { line: 1, column: 2 }, ['1 [<-1>]}']],
    ['{"a":1', { line: 1, column: 2 }, ['1 {<"a">:1']],
    ['a\x1bb', { line: 1 }, [expect.stringMatching(/^1 <>a\P{Cc}+b$/u)]],
  ])('of %j at %j is %j', async (text, place, lines) => {
    expect(await shown(whole(text), place)).toEqual(lines);
  });

  it.each([
    [40, 39, `${'a'.repeat(40)}<X>${' '.repeat(39)}`],
    [41, 39, `…${'a'.repeat(40)}<X>${' '.repeat(39)}`],
    [0, 80, `<X>${' '.repeat(79)}…`],
  ])('keeps 80 bytes of a line with %i before the place and %i after', async (before, after, line) => {
    const text = `${'a'.repeat(before)}X${' '.repeat(after)}`;
    expect(await shown(whole(text), { line: 1, column: before + 1 })).toEqual([`1 ${line}`]);
  });

  it('shows what could be read of a damaged file', async () => {
    const cut = Buffer.concat([gzipSync(`${'\n'.repeat(999)}a\nb`), Buffer.from('junk')]);
    expect((await shown(whole(cut), { line: 1000 })).slice(2)).toEqual(['1000 <>a', '1001 <>b']);
  });
});
