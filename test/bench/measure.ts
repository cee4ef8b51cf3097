import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { bundleFunction } from '../../infra/build/functions.ts';
import { projectPath } from '../../infra/build/paths.ts';
import manifest from '../../package.json' with { type: 'json' };

export const MIB = 2 ** 20;
export const GIB = 2 ** 30;
export const KNAPSACK = projectPath(manifest.bin.knapsack);
export const here = (file) => join(import.meta.dirname, file);

const folder = mkdtempSync(join(tmpdir(), 'knapsack-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
process.on('SIGINT', () => process.exit(130));
export const scratch = (name) => join(folder, name);

export function save(name, pieces) {
  const file = openSync(scratch(name), 'w');
  for (const piece of pieces) writeSync(file, piece);
  closeSync(file);
  return scratch(name);
}

export function bundled(name) {
  bundleFunction(name, scratch(name));
  return join(scratch(name), 'index.js');
}

/** Runs a whole process from a file into a file. With `probe`, also its processor time and peak memory. */
export async function timed([command, ...args], input, { probe = false, env = {}, status = 0 } = {}) {
  const files = [openSync(input, 'r'), openSync(scratch('output'), 'w'), openSync(scratch('errors'), 'w')];
  const started = performance.now();
  const child = spawn(command, probe ? ['-r', here('probe.cjs'), ...args] : args, { stdio: [...files, 'pipe'], env });
  const usage = child.stdio[3].toArray();
  const [code] = await once(child, 'exit');
  const wall = performance.now() - started;
  for (const file of files) closeSync(file);
  const errors = readFileSync(scratch('errors'), 'utf8');
  if (code !== status) throw new Error(`${command} ${args.join(' ')} exited with ${code}: ${errors}`);
  return {
    wall,
    errors,
    output: readFileSync(scratch('output')),
    ...(probe && JSON.parse(Buffer.concat(await usage))),
  };
}

/** Gives an event to a function's bundle, in a new process. */
export async function invoked(bundle, event, times, options) {
  writeFileSync(scratch('event'), JSON.stringify(event));
  const run = await timed([process.execPath, here('invoke.cjs'), bundle, times], scratch('event'), options);
  return { ...run, ...JSON.parse(run.output.subarray(run.output.lastIndexOf('\n') + 1)) };
}

export function percentile(numbers, share) {
  return numbers.toSorted((a, b) => a - b)[Math.floor(share * (numbers.length - 1))];
}

/** Each contender's median. They take turns, so that a busy spell of the machine falls on all alike. */
export async function sideBySide(rounds, ...contenders) {
  const results = contenders.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, contender] of contenders.entries()) results[index].push(await contender());
  }
  return results.map((numbers) => percentile(numbers, 0.5));
}

export function printMachine() {
  console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}`);
}

export function printHead(...names) {
  console.log(`\n| ${names.join(' | ')} |\n|${'---|'.repeat(names.length)}`);
}

export function printRow(...cells) {
  console.log(`| ${cells.join(' | ')} |`);
}

/** A bound as a cell. Missing it fails the run, at its end. */
export function required(value, bound, unit) {
  if (value <= bound) return `${bound}${unit}`;
  process.exitCode = 1;
  return `${bound}${unit} MISSED`;
}

export const ms = (time) => `${time.toFixed(time < 10 ? 2 : 0)} ms`;

/** A row of two times, their ratio and its bound, if it has one. */
export function printRatio(name, [time, against], bound) {
  const ratio = time / against;
  printRow(name, ms(time), ms(against), `${ratio.toFixed(2)}x`, bound ? required(ratio, bound, 'x') : '');
}
