import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type BuildOptions, buildSync } from 'esbuild';
import { FUNCTIONS, type FunctionName } from '../functions.ts';
import { bundlePage } from './page.ts';
import { projectPath } from './paths.ts';

export const HANDLER = 'index.handler';

/** The SDK loads these only if the environment has no credentials, and Lambda's always has. */
const UNUSED_CREDENTIAL_SOURCES = [
  ...['http', 'ini', 'process', 'sso', 'web-identity'].map((source) => `@aws-sdk/credential-provider-${source}`),
  '@smithy/credential-provider-imds',
];

/** Gets a file of its own, which is not even parsed until a zip comes. */
const ZIP_LIBRARY = 'yauzl';

/** Bundles a function, with the SDK if it uses it, into `directory`. The stack and `npm start` both run this. */
export function bundleFunction(name: FunctionName, directory: string): void {
  const common: BuildOptions = {
    absWorkingDir: projectPath(),
    bundle: true,
    platform: 'node',
    target: 'node24',
    // CommonJS starts quicker, while the SDK's module build lets unused commands be left out.
    format: 'cjs',
    mainFields: ['module', 'main'],
    // Inlines constants. Names are kept, so that a stack trace in a log can be read.
    minifySyntax: true,
    // A real `import()` would start Node's module loader, and evaluate all that a built-in module exports.
    supported: { 'dynamic-import': false },
  };
  buildSync({
    ...common,
    entryPoints: [FUNCTIONS[name].entry],
    outfile: join(directory, 'index.js'),
    external: [...UNUSED_CREDENTIAL_SOURCES, ZIP_LIBRARY],
    define: name === 'site' ? { PAGE: JSON.stringify(bundlePage()) } : {},
  });
  if (name === 'batch') {
    const outfile = join(directory, 'node_modules', ZIP_LIBRARY, 'index.js');
    buildSync({ ...common, entryPoints: [ZIP_LIBRARY], outfile });
  }
  writeFileSync(join(directory, 'package.json'), '{ "type": "commonjs" }\n');
}
