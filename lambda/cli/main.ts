#!/usr/bin/env node
import { quote } from '../formats/wording.ts';
import { checkCommand } from './check-command.ts';
import { FileError, STDERR, STDOUT, write } from './files.ts';
import { explainCommand, solveCommand } from './solve-command.ts';

/** Set by the build. */
declare const VERSION: string;

const HELP = `Fills in unknown weights and values so that Alice (lightest first) and Bob (best
value first) choose the same items.

Usage:
  knapsack solve [FILE]      Answer each case, in the format of the question
  knapsack explain [FILE]    Show each answer with every step of Alice and Bob
  knapsack check INPUT OUTPUT [ANSWER [REPORT]]
                             Judge an output, as a testlib checker
  knapsack check --kattis INPUT ANSWER FEEDBACK_DIR
                             Judge standard input, as a Kattis or DOMjudge validator
  knapsack --help | --version

FILE is contest text, JSON or JSON Lines, plain or gzipped. Without it, or with -,
standard input is read. 0, or null in JSON, marks an unknown number:

  echo '{"capacity": 5, "weights": [null, 2, 3], "values": [2, 4, null]}' | knapsack solve

Exit codes:
  solve, explain   0 done, 1 bad input, 2 usage
  check            0 ok, 1 wrong answer, 2 wrong output format, 3 FAIL
  check --kattis   42 accepted, 43 wrong, 3 failure
`;

async function main(args: readonly string[]): Promise<number> {
  const [command, ...rest] = args;
  const separator = rest.includes('--') ? rest.indexOf('--') : rest.length;
  const options = rest.slice(0, separator).filter((arg) => /^-./.test(arg));
  const files = rest.filter((_, index) => index !== separator);

  if (command === 'help' || [command, ...options].some((arg) => arg === '--help' || arg === '-h')) return print(HELP);
  if (command === '--version' || command === '-v') return print(`${VERSION}\n`);
  if (command === 'check') return checkCommand(files);
  if (command === undefined) return usage('a command is missing');
  if (command !== 'solve' && command !== 'explain') return usage(`unknown command ${quote(command)}`);
  if (options.length > 0) return usage(`unknown option ${quote(options[0])}`);
  if (files.length > 1) return usage(`${command} takes one file, but got ${files.length}`);
  return (command === 'solve' ? solveCommand : explainCommand)(files[0] ?? '-');
}

function print(text: string): number {
  write(STDOUT, text);
  return 0;
}

function usage(problem: string): number {
  write(STDERR, `knapsack: ${problem}\nUsage: knapsack solve|explain|check ...; see knapsack --help\n`);
  return 2;
}

function onFileError(error: unknown): number {
  if (!(error instanceof FileError)) throw error;
  // The reader has seen enough, as with `| head`.
  if (error.code === 'EPIPE') return 0;
  write(STDERR, `knapsack: ${error.message}\n`);
  return 1;
}

main(process.argv.slice(2))
  .catch(onFileError)
  .then((code) => process.exit(code));
