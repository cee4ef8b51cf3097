import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A folder that is removed after the file's tests. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'knapsack-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
