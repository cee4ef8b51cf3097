// npm runs this before it packs or installs from the source. It is JavaScript, since the Node 24 that runs
// TypeScript is one of the dependencies that may be missing.
import { existsSync } from 'node:fs';

if (existsSync('node_modules/esbuild')) {
  await import('../node/check.mjs');
  await import('./package.ts');
} else {
  console.error(`heuristic-knapsack cannot be built, since its build tools are not installed.
npm leaves them out of a global install from a git URL. Pack it first, and install the packed file:

  npm install --global "./$(npm pack --silent GIT_URL)"

In a checkout, run npm run setup first.`);
  process.exit(1);
}
