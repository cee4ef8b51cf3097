// Installs the locked dependencies unless they are in place. It is JavaScript, since
// it runs on the machine's own Node, before the Node 24 that runs TypeScript has been installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/**
 * @param {string} lockfile
 * @returns {Record<string, { version?: string, optional?: boolean }>}
 */
function packagesOf(lockfile) {
  return existsSync(lockfile) ? JSON.parse(readFileSync(lockfile, 'utf8')).packages : {};
}

const installed = packagesOf('node_modules/.package-lock.json');
const upToDate = Object.entries(packagesOf('package-lock.json')).every(
  ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
);

const check = fileURLToPath(new URL('node/check.mjs', import.meta.url));

// npm runs this with the installed Node if there is one. If this one is too old, that download may have failed.
if (!upToDate || spawnSync(process.execPath, [check]).status !== 0) {
  console.error('Installing dependencies (npm ci)...');
  const { status } = spawnSync('npm ci --include=dev --global=false --loglevel=error', {
    stdio: 'inherit',
    shell: true,
  });
  process.exitCode = status ?? 1;
}
