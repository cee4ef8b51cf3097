import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundleCommand } from '../../infra/build/command.ts';
import { appendNotices } from '../../infra/build/notices.ts';
import { projectPath } from '../../infra/build/paths.ts';
import { scratchFolder } from '../support/scratch.ts';

const folder = scratchFolder();
const read = (...path) => readFileSync(join(...path), 'utf8');

it('gives the command the licence of each package in it', () => {
  const bundle = join(folder, 'knapsack.cjs');
  bundleCommand(bundle);
  appendNotices(bundle);
  for (const name of ['yauzl', 'pend']) {
    expect(read(bundle).includes(read(projectPath('node_modules', name, 'LICENSE')).trim())).toBe(true);
  }
});

it('refuses to bundle a package that has no licence', () => {
  const library = join(folder, 'node_modules/@scope/bare');
  mkdirSync(library, { recursive: true });
  writeFileSync(join(library, 'package.json'), '{"name": "bare"}');
  writeFileSync(join(folder, 'bare.js'), `// ${library}/index.js\n`);
  expect(() => appendNotices(join(folder, 'bare.js'))).toThrow('bare is bundled, but has no licence');
});
