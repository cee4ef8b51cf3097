import { fstatSync, type Stats } from 'node:fs';
import type { Chunks } from '../../formats/bytes/bytes.ts';
import { isZip, peek } from '../../formats/bytes/peek.ts';
import { attempt, type InputFile, openInput } from './files.ts';
import { follow } from './pass.ts';
import type { Progress } from './progress.ts';

/** What a path proved to be, by its content. */
export interface Source {
  readonly path: string;
  readonly kind: 'file' | 'zip' | 'folder';
  readonly file: InputFile;
  readonly stats: Stats;
  readonly chunks: Chunks;
}

/** Opens a path, or standard input for `-`. Reads that do not block cost time, but let a signal's handler run. */
export async function openSource(path: string, progress: Progress, mayBlock: boolean): Promise<Source> {
  const file = openInput(path);
  const stats = attempt(`read ${path}`, () => fstatSync(file.descriptor));
  if (stats.isDirectory() && path !== '-') return { path, kind: 'folder', file, stats, chunks: [] };
  const [head, chunks] = await peek(follow(file, mayBlock ? file.pull : file.pullLater, progress));
  return { path, kind: isZip(head) ? 'zip' : 'file', file, stats, chunks };
}
