import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';
import { projectPath } from '../../infra/build/paths.ts';

export const SOLUTIONS = projectPath('test/solutions/solutions.cpp');

/** The arguments that make solutions.cpp each of its wrong solutions. */
export function mistakes() {
  const methods = { BOTH: ['every-cut', 'one-cut'], EVERY: ['every-cut'], ONE: ['one-cut'] };
  const marks = readFileSync(SOLUTIONS, 'utf8').matchAll(/\b(BOTH|EVERY|ONE)\((?!name\))(\w+)\)/g);
  return [...new Set([...marks].flatMap(([, kind, name]) => methods[kind].map((method) => `${method} ${name}`)))];
}

/** Compiles strict C++14 into `folder`, and returns the program's path. */
export async function compile(source, folder, ...flags) {
  const program = join(folder, basename(source, '.cpp'));
  const strict = ['-std=c++14', '-pedantic', '-Wall', '-Wextra', '-Werror'];
  await promisify(execFile)('g++', [...strict, ...flags, '-o', program, source]);
  return program;
}

/** Whether the statement allows these cases in one file. */
export function isLegal(cases) {
  const within = (number, least, most) => Number.isInteger(number) && number >= least && number <= most;
  const items = cases.reduce((sum, { weights }) => sum + weights.length, 0);
  const isLegalCase = ({ capacity, weights, values }) =>
    within(capacity, 1, 1e9) &&
    within(weights.length, 1, 3000) &&
    weights.length === values.length &&
    weights.every((weight, at) => within(weight, 0, 1e9) && within(values[at], weight ? 0 : 1, 1e9));
  return within(cases.length, 1, 100) && items <= 3000 && cases.every(isLegalCase);
}
