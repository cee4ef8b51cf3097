import { buildSync } from 'esbuild';
import manifest from '../../package.json' with { type: 'json' };
import { projectPath } from './paths.ts';

/** Bundles `knapsack` into one file with no dependencies. CommonJS starts quicker than a module. */
export function bundleCommand(outfile: string): void {
  buildSync({
    entryPoints: [projectPath('lambda/cli/main.ts')],
    outfile,
    bundle: true,
    platform: 'node',
    target: 'node20',
    format: 'cjs',
    minifySyntax: true,
    define: { VERSION: JSON.stringify(manifest.version) },
  });
}
