import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundleCommand } from '../../infra/build/command.ts';
import { scratchFolder } from './scratch.ts';

/** The real bundle, and a folder for its files. */
export function commandUnderTest() {
  const folder = scratchFolder();
  const bundle = join(folder, 'knapsack.cjs');
  bundleCommand(bundle);
  let files = 0;
  return {
    folder,
    bundle,
    knapsack(args, input = '') {
      const options = { input, cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 28 };
      const { status, stdout, stderr } = spawnSync(process.execPath, [bundle, ...args], options);
      return { status, stdout, stderr };
    },
    file(content) {
      const path = join(folder, `file ${++files}`);
      writeFileSync(path, content);
      return path;
    },
  };
}
