import { fstatSync, futimesSync, readSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { attempt } from '../../io/files.ts';
import { namelessFile } from '../../io/temporary.ts';

/** A file, as on a judge: a pipe from Node is a socket, which cannot be mapped, or opened as /dev/stdin. */
export function fileHolding(content: Uint8Array): number {
  const descriptor = namelessFile();
  attempt(`write an input in ${tmpdir()}`, () => {
    for (let at = 0; at < content.length; ) at += writeSync(descriptor, content, at, content.length - at, at);
    futimesSync(descriptor, 0, new Date());
  });
  return descriptor;
}

/** A plain read moves the position that we share. A map, or a read of /dev/stdin, moves only the time of access. */
export function isUnread(descriptor: number): boolean {
  const { atimeMs, size } = fstatSync(descriptor);
  return atimeMs === 0 && readSync(descriptor, Buffer.allocUnsafe(size)) === size;
}
