import { readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { projectPath } from '../../infra/build/paths.ts';

/** The solver with one piece of one file replaced. Throws if that piece is not there exactly once. */
export async function mutatedSolver(file, original, replacement) {
  const target = projectPath('lambda/solver', file);
  const pieces = readFileSync(target, 'utf8').split(original);
  if (pieces.length !== 2) throw new Error(`${file} holds "${original}" ${pieces.length - 1} times`);
  const contents = pieces.join(replacement);
  const swap = ({ onLoad }) =>
    onLoad({ filter: /\.ts$/ }, ({ path }) => (path === target ? { contents, loader: 'ts' } : undefined));
  const { outputFiles } = await build({
    entryPoints: [projectPath('lambda/solver/solve.ts')],
    bundle: true,
    format: 'cjs',
    write: false,
    plugins: [{ name: 'mutate', setup: swap }],
  });
  const module = { exports: {} };
  new Function('module', outputFiles[0].text)(module);
  return module.exports.solve;
}
