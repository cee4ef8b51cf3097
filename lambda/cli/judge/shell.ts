import { printable } from '../../formats/wording.ts';

/** zsh expands an `=` at the start of a word. */
const PLAIN = /^[\w@%+:,./-][\w@%+:,./=-]*$/;

/** A command as bash and zsh read it back. It is safe to print. */
export function shellLine(words: readonly string[]): string {
  return words.map(shellWord).join(' ');
}

function shellWord(word: string): string {
  if (PLAIN.test(word)) return word;
  if (printable(word) === word) return `'${word.replaceAll("'", "'\\''")}'`;
  const bytes = Buffer.from(word).toString('latin1');
  return `$'${bytes.replace(/[^ -~]|['\\!]/g, (byte) => `\\x${Buffer.from(byte, 'latin1').toString('hex')}`)}'`;
}
