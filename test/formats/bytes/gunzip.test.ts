import { crc32, gzipSync, InflateRaw } from 'node:zlib';
import { GzipInput } from '../../../lambda/formats/bytes/gzip-input.ts';
import * as node from '../../../lambda/formats/bytes/gzip-member.ts';
import * as browser from '../../../lambda/formats/bytes/gzip-member-browser.ts';
import { SAMPLE_CASES, SAMPLE_TEXT, seeded, toJsonLines } from '../../support/cases.ts';
import { inPieces, run } from '../../support/streams.ts';

const LINES = toJsonLines(SAMPLE_CASES);
const WHOLE = gzipSync(LINES);
const joined = (...pieces) => Buffer.concat(pieces.map((piece) => Buffer.from(piece)));

describe.each(Object.entries({ node, browser }))('a member, in %s,', (_, { inflateMember }) => {
  async function inflated(file, sizes) {
    const input = new GzipInput(inPieces(file, sizes));
    const pieces = [];
    for await (const piece of inflateMember(input)) pieces.push(Buffer.from(piece));
    return [Buffer.concat(pieces).toString(), await input.find(() => true)];
  }

  it('may have every field of a header, and is left at its last byte', async () => {
    const header = joined(WHOLE.subarray(0, 10), [3, 0, 1, 0, 2], 'name\0comment\0').fill(30, 3, 4);
    const check = Buffer.from(Uint16Array.of(crc32(header)).buffer);
    for (const size of [1, 7, 4096]) {
      expect(await inflated(joined(header, check, WHOLE.subarray(10), [77]), [size])).toEqual([LINES, 77]);
    }
  });

  it('is refused wherever it is cut off', async () => {
    for (let length = 0; length < WHOLE.length; length++) {
      await expect(inflated(WHOLE.subarray(0, length), [64])).rejects.toThrow('cut off');
    }
  });

  it.each([1, 2, 3, 40, -8, -1])('is refused with byte %d damaged', async (index) => {
    const file = WHOLE.with(index, WHOLE.at(index) ^ 0x80);
    await expect(inflated(file, [64])).rejects.toMatchObject({ code: 'bad-gzip' });
  });
});

describe('a gzip', () => {
  const int = seeded(14);
  /** Longer than a chunk even when packed. */
  const long = `# ${Array.from({ length: 40_000 }, () => int(0, 1e6)).join()}\n${LINES}`;

  it.each([
    ['zeros and then a long member', [WHOLE, Buffer.alloc(512), gzipSync(long)], 12],
    ['a mebibyte of zeros at its end', [WHOLE, Buffer.alloc(2 ** 20)], 6],
    ['white space and an empty member', [WHOLE, '\r\n \t', gzipSync(''), '\0\n', WHOLE, '\n'], 12],
  ])('is read to its last byte with %s', async (_, pieces, cases) => {
    expect((await run(inPieces(joined(...pieces), [65_536]))).tally).toMatchObject({ cases, invalid: 0 });
  });

  it.each([[LINES], [`\0\0${LINES}`], ['\nx'], ['\0\x1f']])('is refused if %j follows it', async (rest) => {
    expect((await run(joined(WHOLE, rest))).error.code).toBe('bad-gzip');
  });

  it.each(['x', '\x08'])('is said to be followed by other data if %j is', async (rest) => {
    expect((await run(joined(WHOLE, rest))).error.message).toContain('followed by data that is not gzip');
  });

  it('is read where the write that ends it is never called back, as in Node 20.9', async () => {
    const { write } = InflateRaw.prototype;
    const spy = jest.spyOn(InflateRaw.prototype, 'write').mockImplementation(function (bytes, callback) {
      const before = this.bytesWritten;
      return write.call(this, bytes, () => this.bytesWritten - before === bytes.length && callback());
    });
    try {
      expect((await run(inPieces(joined(gzipSync(long), WHOLE), [65_536]))).tally.cases).toBe(12);
      expect(spy).toHaveBeenCalled();
    } finally {
      spy.mockRestore();
    }
  });

  it('needs no stream for a small member', async () => {
    const spy = jest.spyOn(InflateRaw.prototype, 'write');
    const { tally } = await run(joined(WHOLE, WHOLE));
    const { length } = spy.mock.calls;
    spy.mockRestore();
    expect([tally.cases, length]).toEqual([12, 0]);
  });

  it('is not blamed when its source fails', async () => {
    async function* breaksOff() {
      yield gzipSync(SAMPLE_TEXT + long).subarray(0, 400);
      throw new Error('socket closed');
    }
    await expect(run(breaksOff())).rejects.toThrow('socket closed');
  });
});
