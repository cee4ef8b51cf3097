// What runs before the dependencies are there, and what names a checkout's release.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectPath } from '../../infra/build/paths.ts';
import { releaseIn } from '../../infra/release.ts';
import manifest from '../../package.json';
import lockfile from '../../package-lock.json';
import { scratchFolder } from '../support/scratch.ts';

const folder = scratchFolder();

/** Runs a script as if on another version of Node. Its `npm` only says how it was called, and exits with 7. */
function runOn(version, script, cwd = folder) {
  writeFileSync(join(folder, 'npm'), '#!/bin/sh\necho "npm $1" >&2; exit 7\n', { mode: 0o755 });
  writeFileSync(join(folder, 'as.cjs'), `Object.defineProperty(process.versions, 'node', { value: '${version}' });`);
  const env = { PATH: folder, NODE_OPTIONS: `--require "${join(folder, 'as.cjs')}"` };
  const { status, stderr } = spawnSync(process.execPath, [projectPath(script)], { cwd, env, encoding: 'utf8' });
  return [status, stderr];
}

it('lets `npm ci` go on where the package `node` has no binary', () => {
  expect(lockfile.packages['node_modules/node']).toMatchObject({ dev: true, optional: true });
});

it.each([
  ['22.20.0', 1],
  ['24.13.9', 1],
  ['24.14.0', 0],
  ['26.0.0', 0],
])('on Node %s, the check exits with %i', (version, status) => {
  const printed = status ? expect.stringMatching(`found ${version}.\n.*\nInstall Node 24`) : '';
  expect(runOn(version, 'infra/node/check.mjs')).toEqual([status, printed]);
});

it.each([
  ['nothing is installed', {}, '24.20.0', true],
  ['a package is out of date', { a: { version: '1' } }, '24.20.0', true],
  ['its Node is too old', { a: { version: '2' } }, '20.0.0', true],
  ['only an optional package is missing', { a: { version: '2' } }, '24.20.0', false],
])('setup, if %s', (_, installed, version, installs) => {
  const project = mkdtempSync(join(folder, 'project'));
  const locked = { '': { version: '1' }, a: { version: '2' }, node: { version: '24', optional: true } };
  mkdirSync(join(project, 'node_modules'));
  writeFileSync(join(project, 'package-lock.json'), JSON.stringify({ packages: locked }));
  if (installed.a)
    writeFileSync(join(project, 'node_modules/.package-lock.json'), JSON.stringify({ packages: installed }));
  const expected = installs ? [7, expect.stringMatching(/\nnpm ci\n$/)] : [0, ''];
  expect(runOn(version, 'infra/setup.mjs', project)).toEqual(expected);
});

it("names a release by its version and its own repository's commit", () => {
  const repository = mkdtempSync(join(folder, 'repository'));
  const user = ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgSign=false'];
  const git = (...args) =>
    execFileSync('git', [...user, ...args], { cwd: repository, stdio: 'pipe' })
      .toString()
      .trim();
  writeFileSync(join(repository, 'file'), 'one');
  git('init');
  git('add', '.');
  git('commit', '-m', 'One');
  git('tag', '-m', 'Tag', 'tag');
  const release = `${manifest.version}+${git('rev-parse', '--short', 'HEAD')}`;
  expect(releaseIn(repository)).toBe(release);
  writeFileSync(join(repository, 'file'), 'changed');
  expect(releaseIn(repository)).toBe(`${release}-dirty`);
  expect(releaseIn(mkdtempSync(join(repository, 'unpacked')))).toBe(manifest.version);
});
