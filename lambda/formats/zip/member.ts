import { createInflateRaw } from 'node:zlib';
import type { Entry, ZipFile } from 'yauzl';
import { crc32 } from '../bytes/crc32.ts';
import { InputError } from '../input-error.ts';
import type { Member } from '../test-set/archive.ts';
import { damaged, type ZipBytes } from './bytes.ts';
import type { Packed } from './read-ahead.ts';

const PIECE_BYTES = 256 * 1024;

const STORED = 0;
const DEFLATED = 8;
const OTHER_METHODS: Record<number, string> = {
  9: 'Deflate64',
  12: 'bzip2',
  14: 'LZMA',
  93: 'zstd',
  95: 'xz',
  98: 'PPMd',
};
const FILE_TYPE = 0o170000;
const LINK = 0o120000;

/** A zip's member, held to its size and its checksum. It keeps no `Entry`, whose comment alone can take 64 KiB. */
export class ZipMember implements Member, Packed {
  readonly name: string;
  readonly bytes: number;
  readonly fault: InputError | undefined;
  readonly offset: number;
  readonly packedBytes: number;
  readonly crc: number;
  readonly isDeflated: boolean;
  private readonly zip: ZipFile;
  private readonly source: ZipBytes;
  /** Where its data starts, after a header of its own. */
  private start: number | undefined;
  private state: 'unread' | 'begun' | 'sound' = 'unread';

  constructor(name: string, entry: Entry, zip: ZipFile, source: ZipBytes) {
    this.name = name;
    this.bytes = entry.uncompressedSize;
    this.fault = faultOf(entry);
    this.offset = entry.relativeOffsetOfLocalHeader;
    this.packedBytes = entry.compressedSize;
    this.crc = entry.crc32;
    this.isDeflated = entry.compressionMethod === DEFLATED && entry.compressedSize > 0;
    this.zip = zip;
    this.source = source;
  }

  async *open(): AsyncGenerator<Uint8Array> {
    const whole = await this.source.ahead.take(this);
    if (whole) {
      this.verify(whole.length, crc32(whole));
      return yield whole;
    }
    if (this.state === 'unread') this.state = 'begun';
    let [bytes, crc] = [0, 0];
    try {
      for await (const piece of this.isDeflated ? inflatePieces(this.pieces(), this.bytes) : this.pieces()) {
        bytes += piece.length;
        if (bytes > this.bytes) break;
        crc = crc32(piece, crc);
        yield piece;
      }
    } catch (error) {
      throw this.source.blamed(error, this.name);
    }
    this.verify(bytes, crc);
  }

  async finish(): Promise<void> {
    if (this.state === 'begun') for await (const _ of this.open());
  }

  readPacked(into: Buffer, from: number = 0): Promise<void> {
    return this.source.inTurn(this.name, async () => {
      const entry = { relativeOffsetOfLocalHeader: this.offset, compressedSize: this.packedBytes } as Entry;
      this.start ??= (await this.zip.readLocalFileHeaderPromise(entry, { minimal: true })).fileDataStart;
      await this.source.fill(into, this.start + from);
    });
  }

  private async *pieces(): AsyncGenerator<Buffer> {
    const buffer = Buffer.allocUnsafe(Math.min(PIECE_BYTES, this.packedBytes));
    for (let at = 0; at < this.packedBytes; at += PIECE_BYTES) {
      const piece = buffer.subarray(0, this.packedBytes - at);
      await this.readPacked(piece, at);
      yield piece;
    }
  }

  private verify(bytes: number, crc: number): void {
    const amount = bytes > this.bytes ? 'more' : 'less';
    if (bytes !== this.bytes) throw damaged(`this member holds ${amount} than its ${this.bytes} bytes`, this.name);
    if (crc !== this.crc) throw damaged('this member has a wrong checksum', this.name);
    this.state = 'sound';
  }
}

function faultOf({ externalFileAttributes, compressionMethod: method }: Entry): InputError | undefined {
  if (((externalFileAttributes >>> 16) & FILE_TYPE) === LINK) {
    return new InputError('bad-member', 'the member is a link; pack the file that it points to');
  }
  if (method === STORED || method === DEFLATED) return undefined;
  const kind = OTHER_METHODS[method] ?? `method ${method}`;
  return new InputError('unsupported-file', `the member is compressed with ${kind}; pack it with Deflate`);
}

/** Inflates on demand, so that a small member cannot fill the memory. */
async function* inflatePieces(pieces: AsyncIterable<Buffer>, bytes: number): AsyncGenerator<Buffer> {
  const inflater = createInflateRaw({ chunkSize: Math.min(PIECE_BYTES, bytes + 64) });
  const feed = async (): Promise<void> => {
    for await (const piece of pieces) {
      await new Promise((resolve) => inflater.write(piece, resolve));
      if (inflater.destroyed) return;
    }
    inflater.end();
  };
  feed().catch((error: Error) => inflater.destroy(error));
  yield* inflater;
}
