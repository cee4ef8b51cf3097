import { closeSync, mkdirSync, openSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Content, type Destination, pour, type Write, ZipWriter } from '../formats/zip/writer.ts';
import { attempt, write } from './files.ts';
import { type IfTaken, staged } from './staging.ts';

export type { Destination };

/**
 * Writes the files that `fill` adds to a folder, or to a zip if `path` ends in `.zip`. They appear together or not at
 * all, and nothing is overwritten. A `path` that is taken, or cannot be written, is a `FileError`.
 *
 *     await writeDestination('tests.zip', (destination) => destination.add('data/1.in', text));
 */
export function writeDestination<Result>(
  path: string,
  fill: (destination: Destination) => Promise<Result>,
  ifTaken: Exclude<IfTaken, 'replace'> = 'refuse',
): Promise<Result> {
  const action = `write ${path}`;
  return staged(path, ifTaken, (temporary) => {
    if (!/\.zip$/i.test(path)) return fill(newFolder(temporary, path));
    return intoFile(temporary, action, async (sink) => {
      const zip = new ZipWriter(sink);
      const result = await fill(zip);
      await zip.end();
      return result;
    });
  });
}

/** Opens `path` for the time of `fill`. */
export async function intoFile<Result>(
  path: string,
  action: string,
  fill: (sink: Write) => Promise<Result>,
): Promise<Result> {
  const descriptor = attempt(action, () => openSync(path, 'w'));
  try {
    return await fill((bytes) => write(descriptor, bytes));
  } finally {
    attempt(action, () => closeSync(descriptor));
  }
}

function newFolder(folder: string, shownAs: string): Destination {
  attempt(`write ${shownAs}`, () => mkdirSync(folder));
  const made = new Set([folder]);
  const unfinished = `${folder}.part`;
  return {
    async add(name: string, content: Content): Promise<void> {
      const action = `write ${join(shownAs, name)}`;
      await intoFile(unfinished, action, (sink) => pour(content, sink));
      const path = join(folder, name);
      attempt(action, () => {
        if (!made.has(dirname(path))) mkdirSync(dirname(path), { recursive: true });
        made.add(dirname(path));
        renameSync(unfinished, path);
      });
    },
  };
}
