import type { InflateRaw } from 'node:zlib';
import { damaged, type GzipInput } from './gzip-input.ts';

// The frame of RFC 1952 is read here, since Node's gunzip cannot be told to stop after one member.

/** The signature and the method, as three little-endian bytes. */
const START = 0x08_8b1f;
const FLAGS = { headerCheck: 2, extra: 4, name: 8, comment: 16, reserved: 0xe0 } as const;

/** Inflates one member, and leaves `input` just past it. */
export async function* inflateMember(input: GzipInput): AsyncGenerator<Uint8Array> {
  // Loaded late: most inputs are not gzip, and every start would pay for it.
  const [{ createInflateRaw }, { crc32 }] = await Promise.all([import('node:zlib'), import('./crc32.ts')]);
  await skipHeader(input);
  const inflater = createInflateRaw({ chunkSize: 64 * 1024 });
  // A fault is thrown from the loop below. One that comes after the caller has left must not end the process.
  inflater.on('error', () => undefined);
  const feeding = feed(inflater, input).catch((error: Error) => inflater.destroy(error));
  let checksum = 0;
  let length = 0;
  try {
    for await (const chunk of inflater) {
      checksum = crc32(chunk, checksum);
      length += chunk.length;
      yield chunk;
    }
  } catch (error) {
    // Only zlib's own errors are the file's fault. A download that broke off is not.
    const { code, message } = error as NodeJS.ErrnoException;
    throw code === 'Z_DATA_ERROR' ? damaged(message) : error;
  }
  await feeding;
  const trailer = await input.take(8);
  if (trailer.getUint32(0, true) !== checksum) throw damaged('incorrect data check');
  if (trailer.getUint32(4, true) !== length >>> 0) throw damaged('incorrect length check');
}

async function skipHeader(input: GzipInput): Promise<void> {
  const start = (await input.take(10)).getUint32(0, true);
  const flags = start >>> 24;
  if ((start & 0xff_ffff) !== START || flags & FLAGS.reserved) throw damaged('incorrect header check');
  if (flags & FLAGS.extra) await input.take((await input.take(2)).getUint16(0, true));
  for (const text of [FLAGS.name, FLAGS.comment]) {
    if (!(flags & text)) continue;
    await input.find((byte) => byte === 0);
    await input.take(1);
  }
  if (flags & FLAGS.headerCheck) await input.take(2);
}

/** The inflater ends by itself once it leaves bytes unused, which the trailer makes sure of. */
async function feed(inflater: InflateRaw, input: GzipInput): Promise<void> {
  while (!inflater.destroyed) {
    const bytes = await input.peek();
    const before = inflater.bytesWritten;
    await new Promise((resolve) => inflater.write(bytes, resolve));
    const used = inflater.bytesWritten - before;
    input.skip(used);
    if (used < bytes.length) return;
  }
}
