import { readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative, sep } from 'node:path';
import { isSameFile } from '../io/overwrite.ts';
import { TIME_LIMIT } from './options.ts';
import { isFile, locate } from './run/program-files.ts';
import { shellLine } from './shell.ts';

/** A longer input inside the command would push the report off the screen. */
const INLINE_LENGTH = 1000;

/** The `knapsack test` that runs a solution on `input`: from a file that now holds it, or else from the line itself. */
export function repeatLine(command: readonly string[], timeLimit: number, input: string, save?: string): string {
  const file = realPathIfHolds(save, input) ?? realPathIfHolds('/dev/stdout', input) ?? keptIfLong(input);
  const limit = timeLimit === TIME_LIMIT ? [] : ['--time-limit', String(timeLimit)];
  const test = shellLine([...ownName(), 'test', '--tests', file ? shortPath(file) : '-', ...limit, '--', ...command]);
  return file ? test : `printf '${input.replaceAll('\n', '\\n')}' | ${test}`;
}

function realPathIfHolds(path: string | undefined, text: string): string | undefined {
  try {
    const real = path && realpathSync(path);
    return real && isFile(real) && readFileSync(real, 'utf8') === text ? real : undefined;
  } catch {
    return undefined;
  }
}

function keptIfLong(input: string): string | undefined {
  if (input.length <= INLINE_LENGTH) return undefined;
  const path = join(tmpdir(), `failing-${crypto.randomUUID().slice(0, 8)}.in`);
  try {
    writeFileSync(path, input, { flag: 'wx' });
    return path;
  } catch {
    return undefined;
  }
}

/** Relative, if it is in this folder and cannot pass for an option. */
function shortPath(path: string): string {
  const inside = relative(process.cwd(), path);
  return /^[.-]/.test(inside) ? path : inside;
}

/** `knapsack` only if the user's shell finds this program by that name. npx lends its folder for one command only. */
function ownName(): string[] {
  const [node, script] = process.argv;
  const found = locate('knapsack');
  const isInstalled = found && !found.split(sep).includes('node_modules') && isSameFile(found, script);
  return isInstalled ? ['knapsack'] : [node, script];
}
