import { resolve } from 'node:path';

/** A path in the project, wherever the process was started. */
export function projectPath(...parts: string[]): string {
  return resolve(import.meta.dirname, '../..', ...parts);
}
