import { extname } from 'node:path';
import { plural, printable } from '../../formats/wording.ts';
import { tell } from './files.ts';

const LISTED_KINDS = 10;
const NAME_LENGTH = 50;
const COLUMNS = 80;

/** Names the files of a set that played no part: one of each extension, and first each folder that was not entered. */
export function tellSkipped(files: readonly { readonly name: string }[]): void {
  if (files.length === 0) return;
  const kinds = new Map<string, string[]>();
  const isFolder = (name: string): boolean => name.endsWith('/');
  for (const name of files.map((file) => file.name).sort((a, b) => Number(isFolder(b)) - Number(isFolder(a)))) {
    const kind = (!isFolder(name) && extname(name)) || name;
    if (!kinds.get(kind)?.push(name)) kinds.set(kind, [name]);
  }
  const listed = [...kinds].slice(0, LISTED_KINDS);
  const entries = listed.map(([kind, [first, ...more]]) =>
    more.length > 0 ? `${short(first)} and ${more.length} more *${short(kind)}` : short(first),
  );
  const unlisted = files.length - listed.flatMap(([, names]) => names).length;
  if (unlisted > 0) entries.push(`and ${plural(unlisted, 'other')}`);

  const lead = `knapsack: skipped ${plural(files.length, 'file')}:`;
  const line = `${lead} ${entries.join(', ')}`;
  tell(`${line.length <= COLUMNS ? line : [lead, ...entries].join('\n  ')}\n`);
}

function short(name: string): string {
  return printable(name.length > NAME_LENGTH ? `...${name.slice(-NAME_LENGTH)}` : name);
}
