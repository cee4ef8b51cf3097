import zlib from 'node:zlib';
// @ts-expect-error: its types lack the default export that it has
import portable from 'buffer-crc32';

/** Continues the checksum `sum` over `bytes`. Node has its own from 20.15 on. */
export const crc32: (bytes: Buffer, sum: number) => number = zlib.crc32 ?? portable.unsigned;
