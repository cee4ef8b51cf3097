import { accessSync, constants, readFileSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return isFile(path);
  } catch {
    return false;
  }
}

export function hasFolder(name: string): boolean {
  return /[\\/]/.test(name);
}

/** The file that a shell would run for this name. */
export function locate(name: string): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return (hasFolder(name) ? [name] : folders.map((folder) => join(folder, name))).find(isExecutable);
}

/** The program that a file's `#!` line names. */
export function interpreterOf(path: string): string | undefined {
  try {
    return /^#![ \t]*([^ \t\n]+)/.exec(readFileSync(path, 'utf8'))?.[1];
  } catch {
    return undefined;
  }
}
