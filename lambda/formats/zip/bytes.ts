import { RandomAccessReader } from 'yauzl';
import { SMALLEST_ZIP } from '../bytes/peek.ts';
import { InputError } from '../input-error.ts';
import { ArchiveError, type ByteSource } from '../test-set/archive.ts';
import { ReadAhead } from './read-ahead.ts';

/** Read in one go. It holds the list of members of most zips, and the whole of many. */
const TAIL_BYTES = 1024 * 1024;

export const ENCRYPTED = 'the zip is encrypted; pack it again without a password';

export function damaged(cause: string, member?: string): ArchiveError {
  return new ArchiveError(new InputError('bad-zip', `the zip is damaged (${cause}); get it or pack it again`), member);
}

export function unsupported(reason: string, member?: string): ArchiveError {
  return new ArchiveError(new InputError('unsupported-file', reason), member);
}

type Callback = (error: Error | null, bytesRead?: number) => void;

/** The source as yauzl and the members read it. */
export class ZipBytes extends RandomAccessReader {
  readonly ahead = new ReadAhead();
  private readonly source: ByteSource;
  private readonly tail: Buffer;
  private queue: Promise<unknown> = Promise.resolve();
  private sourceError: unknown;

  static async of(source: ByteSource): Promise<ZipBytes> {
    const tail = Buffer.allocUnsafe(Math.min(source.size, TAIL_BYTES));
    await source.fill(tail, source.size - tail.length);
    return new ZipBytes(source, tail);
  }

  private constructor(source: ByteSource, tail: Buffer) {
    super();
    this.source = source;
    this.tail = tail;
  }

  /** Where the zip ends. Some tools pad what they write to a pipe, which yauzl would refuse. */
  end(): number {
    const { tail, source } = this;
    const at = tail.lastIndexOf('PK\x05\x06', -SMALLEST_ZIP, 'latin1');
    if (at < 0) throw new ArchiveError(new InputError('bad-zip', 'the zip is cut off, or is one part of a split zip'));
    const commentBytes = tail.readUInt16LE(at + SMALLEST_ZIP - 2);
    return source.size - Math.max(0, tail.length - at - SMALLEST_ZIP - commentBytes);
  }

  async fill(into: Buffer, position: number): Promise<void> {
    if (position + into.length > this.source.size) throw damaged('it points past its own end');
    const at = position - (this.source.size - this.tail.length);
    if (at >= 0) return void this.tail.copy(into, 0, at);
    await this.source.fill(into, position).catch((error: unknown) => {
      this.sourceError = error;
      throw error;
    });
  }

  override read(buffer: Buffer, at: number, length: number, position: number, done: Callback): void {
    this.fill(buffer.subarray(at, at + length), position).then(() => done(null, length), done);
  }

  /** Runs `reads` once all earlier ones are done, so that the source is read from front to back. */
  inTurn<Result>(member: string, reads: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(reads).catch((error: unknown) => Promise.reject(this.blamed(error, member)));
    // After a failure, no later read starts.
    this.queue = result;
    return result;
  }

  /** Whatever yauzl or zlib refuses is the zip's fault. A source that breaks off is not. */
  blamed(error: unknown, member?: string): unknown {
    if (error === this.sourceError || error instanceof ArchiveError) return error;
    const { message } = error as Error;
    if (message.startsWith('multi-disk')) return unsupported('the zip is split into parts; pack it again as one file');
    return message.includes('encryption') ? unsupported(ENCRYPTED) : damaged(message, member);
  }
}
