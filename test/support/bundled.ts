import { createRequire } from 'node:module';
import { buildSync } from 'esbuild';
import { projectPath } from '../../infra/build/paths.ts';

/** A module as the product's build would run it. Under jest, each use of an import is a call, which slows a byte loop tenfold. */
export function bundled(path) {
  const { outputFiles } = buildSync({
    entryPoints: [projectPath(path)],
    bundle: true,
    platform: 'node',
    supported: { 'dynamic-import': false },
    write: false,
  });
  const module = { exports: {} };
  const globals = { module, require: createRequire(projectPath(path)), Math, Uint8Array, Int32Array, String };
  new Function(...Object.keys(globals), outputFiles[0].text)(...Object.values(globals));
  return module.exports;
}
