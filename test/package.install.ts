// Installs the package outside the checkout, as users do. This needs git and the npm registry.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { projectPath } from '../infra/build/paths.ts';
import manifest from '../package.json';
import { casePath, judgedSample, SAMPLE_VERDICTS } from './support/cases.ts';
import { scratchFolder } from './support/scratch.ts';

const folder = scratchFolder();
/** The machine's own Node and npm settings, without what `npm run` adds. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(registry|cache|userconfig))/.test(name)),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((entry) => !entry.includes('node_modules'))
    .join(delimiter),
};
const sh = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

function packed() {
  sh(projectPath(), 'npm', 'pack', '--pack-destination', folder);
  return join(folder, `${manifest.name}-${manifest.version}.tgz`);
}

/** A repository of the working tree, so that uncommitted changes are tested too. */
function committed() {
  const repository = mkdtempSync(join(folder, 'repository'));
  const filter = (path) => !['.git', 'node_modules'].includes(relative(projectPath(), path));
  cpSync(projectPath(), repository, { recursive: true, filter });
  sh(repository, 'git', 'init');
  sh(repository, 'git', 'add', '.');
  sh(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '-m', 'Snapshot');
  return `git+${pathToFileURL(repository)}`;
}

const PROGRAM = `import { check, explain, solve } from 'heuristic-knapsack';
const given = { capacity: 5, weights: [null, 2, 3], values: [2, 4, 0] };
const result = solve(given);
console.log(result.solvable && result.chosen.length, check(given, result).accepted, explain(given).bob.steps[0].action);
`;
const MISUSE = `// @ts-expect-error: a No has no weights
result.weights;
// @ts-expect-error: the capacity is missing
solve({ weights: [1], values: [1] });
`;

it.each([
  ['npm pack', packed],
  ['a git URL', committed],
])(
  'installs from %s, alone, with a working command, library and types',
  (name, source) => {
    const app = join(folder, name);
    mkdirSync(app);
    writeFileSync(join(app, 'package.json'), '{"private": true, "type": "module"}');
    sh(app, 'npm', 'install', source());
    expect(readdirSync(join(app, 'node_modules')).filter((entry) => !entry.startsWith('.'))).toEqual([manifest.name]);

    const knapsack = join(app, 'node_modules/.bin/knapsack');
    expect(judgedSample(sh(app, knapsack, 'solve', casePath('sample.in')))).toEqual(SAMPLE_VERDICTS);
    expect(sh(app, knapsack, '--version')).toBe(`${manifest.version}\n`);

    sh(app, knapsack, 'package', 'problem');
    const checker = 'output_validators/checker.cpp';
    expect(readFileSync(join(app, 'problem', checker))).toEqual(
      readFileSync(projectPath('lambda/cli/package/problem', checker)),
    );
    expect(readdirSync(join(app, 'problem/data/secret'))).toHaveLength(2 * 59);

    writeFileSync(join(app, 'program.js'), PROGRAM);
    expect(sh(app, 'node', 'program.js')).toBe('2 true take\n');
    writeFileSync(join(app, 'typed.ts'), PROGRAM + MISUSE);
    const compiler = projectPath('node_modules/typescript/bin/tsc');
    expect(sh(app, process.execPath, compiler, '--noEmit', '--strict', '--module', 'nodenext', 'typed.ts')).toBe('');
  },
  900_000,
);

it('installs globally from a git URL, or else names a command that does', () => {
  const url = committed();
  const prefix = join(folder, 'global');
  const options = { cwd: folder, env: { ...env, npm_config_prefix: prefix }, encoding: 'utf8' };
  // npm 11 builds such a package without its development dependencies. A later one may not.
  const { status, stderr } = spawnSync('npm', ['install', '--global', url], options);
  if (status !== 0) {
    expect(stderr).toContain('its build tools are not installed');
    const [advice] = /npm install --global .*GIT_URL.*/.exec(stderr);
    execFileSync('sh', ['-c', advice.replace('GIT_URL', '"$0"'), url], { ...options, stdio: 'pipe' });
  }
  expect(sh(folder, join(prefix, 'bin/knapsack'), '--version')).toBe(`${manifest.version}\n`);
}, 900_000);
