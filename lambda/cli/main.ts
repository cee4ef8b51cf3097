#!/usr/bin/env node
import { quote } from '../formats/wording.ts';
import { columns, helpOf, parse, UsageError } from './command.ts';
import { COMMANDS } from './commands.ts';
import { FileError, STDOUT, tell, write } from './io/files.ts';

/** Set by the build. */
declare const VERSION: string;

function overview(): string {
  return `Fills in unknown weights and values so that Alice (lightest first) and Bob
(highest value first) choose the same items.

  printf '1\\n3 5\\n0 2 3\\n2 4 0\\n' | knapsack solve

Usage: knapsack COMMAND [OPTION...] [ARGUMENT...]

${columns(Object.entries(COMMANDS).map(([name, { summary }]) => [name, summary]))}

On a judge: knapsack check INPUT OUTPUT ANSWER, or knapsack check --kattis.
See knapsack COMMAND --help, and knapsack --version.
`;
}

async function main([name, ...rest]: readonly string[]): Promise<number> {
  const command = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  try {
    if (!command) return withoutCommand(name, rest);
    const args = parse(command, rest);
    // A judge would take the 0 of a help text for a verdict.
    const wantsHelp = args.options.help !== undefined && !(command.fail && args.operands.length > 0);
    return wantsHelp ? print(helpOf(name, command)) : await command.run(args);
  } catch (error) {
    return command?.fail?.(error) ?? report(error, command ? `knapsack ${name}` : 'knapsack');
  }
}

function withoutCommand(word: string | undefined, rest: readonly string[]): number {
  if (word === undefined) throw new UsageError('a command is missing');
  if (word === '--version' || word === '-v') return print(`${VERSION}\n`);
  if (word === 'help' && Object.hasOwn(COMMANDS, rest[0])) return print(helpOf(rest[0], COMMANDS[rest[0]]));
  if (word === 'help' || [word, ...rest].some((arg) => arg === '--help' || arg === '-h')) return print(overview());
  throw new UsageError(`unknown command ${quote(word)}`);
}

function print(text: string): number {
  write(STDOUT, text);
  return 0;
}

function report(error: unknown, caller: string): number {
  if (error instanceof UsageError) {
    tell(`knapsack: ${error.message}\nSee ${caller} --help\n`);
    return 2;
  }
  if (!(error instanceof FileError)) throw error;
  // The reader has seen enough, as with `| head`.
  if (error.code === 'EPIPE') return 0;
  tell(`knapsack: ${error.message}\n`);
  return 1;
}

/**
 * Straight after heavy work, Node can wait for ever on its compiler's threads (nodejs/node#54918): from version 24
 * on in `process.exit`, and before that when it ends by itself.
 */
function leave(code: number): void {
  process.exitCode = code;
  if (Number.parseInt(process.versions.node, 10) < 24) process.exit();
  // Only a handle that was left open gets this far.
  setTimeout(() => process.exit(), 200).unref();
}

main(process.argv.slice(2)).then(leave);
