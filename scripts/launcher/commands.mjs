import { ensureBuilt } from './build.mjs';
import { inCheckout, tool } from './checkout.mjs';
import { prepare, run } from './child.mjs';
import { nx } from './nx.mjs';
import { Failure, say } from './report.mjs';

// Most of a start is Node compiling the vendors' SDKs, which it need do only once.
const compileCache = { NODE_COMPILE_CACHE: inCheckout('node_modules/.cache/node') };

/** @type {Map<string, (args: string[]) => Promise<void>>} */
export const commands = new Map([
  ['start', (args) => rookery(['dev', ...args])],
  ['rookery', rookery],
  ['build', ensureBuilt],
  ['test', (args) => jest(['unit', 'system'], args)],
  ['test:tools', (args) => jest(['tools'], args)],
  ['test:browser', (args) => jest(['browser'], args)],
  ['test:long', (args) => jest(['long'], args)],
  ['test:package', (args) => jest(['package'], args)],
  ['chaos', (args) => program('tests/chaos/main.ts', args)],
  ['bench', (args) => program('tests/bench/main.ts', args)],
  ['bench:console', (args) => program('tests/bench/console.ts', args)],
  ['lint', lint],
  ['typecheck', typecheck],
  ['format', (paths) => run(tool('prettier'), ['--write', '--log-level=warn', ...orAll(paths)])],
]);

/** @param {string[]} args */
async function rookery(args) {
  await ensureBuilt();
  // npm has moved to the checkout, but paths in `args` are meant from where the user stands.
  const cwd = process.env.INIT_CWD ?? process.cwd();
  await run(tool('node'), [inCheckout('dist/rookery.js'), ...args], {
    cwd,
    env: { ...compileCache, PWD: cwd },
  });
}

/**
 * @param {string[]} projects
 * @param {string[]} args
 */
async function jest(projects, args) {
  await ensureBuilt();
  await prepare(tool('node'), ['scripts/fetch-temporal.mjs']);

  const choosesWorkers = args.some((arg) => /^(-i$|-w|--runInBand|--maxWorkers)/.test(arg));
  const choosesProjects = args.some((arg) => arg.startsWith('--selectProjects'));
  const defaults = [
    ...(choosesWorkers ? [] : ['--maxWorkers=2']),
    ...(choosesProjects ? [] : ['--selectProjects', ...projects]),
  ];
  const nodeOptions = '--experimental-vm-modules --disable-warning=ExperimentalWarning';
  // The defaults come last, or the list of projects would swallow a path in `args`.
  await run(tool('jest'), [...args, ...defaults], {
    env: {
      ...compileCache,
      NODE_ENV: 'test',
      NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} ${nodeOptions}`,
    },
  });
}

/**
 * @param {string} entry
 * @param {string[]} args
 */
async function program(entry, args) {
  await ensureBuilt();
  const bundle = inCheckout(`node_modules/.cache/programs/${entry.replaceAll('/', '-')}.mjs`);
  await prepare(tool('node'), ['scripts/build/program.ts', entry, bundle]);
  await run(tool('node'), [bundle, ...args], { env: compileCache });
}

/** @param {string[]} paths */
async function lint(paths) {
  // Without a cached project graph, the boundary rule lets every import pass.
  say('Reading the project graph');
  await nx(['show', 'projects', '--sep= ']);
  // A path may hold only docs. Prettier still reports one that does not exist.
  const anyPath = ['--no-error-on-unmatched-pattern', '--no-warn-ignored'];
  await allOf([
    () => run(tool('eslint'), ['--max-warnings=0', ...anyPath, ...orAll(paths)]),
    () => run(tool('prettier'), ['--check', '--log-level=warn', ...orAll(paths)]),
    // Dead code shows only in the whole tree.
    ...(paths.length > 0 ? [] : [() => run(tool('knip'), ['--no-progress'])]),
  ]);
}

/** @param {string[]} args */
function typecheck(args) {
  const configs = [
    'tsconfig.json',
    'services/console/tsconfig.json',
    'services/simulator/playground/tsconfig.json',
  ];
  return allOf(configs.map((config) => () => run(tool('tsc'), ['--project', config, ...args])));
}

/**
 * Goes on after a check has failed, so that one run shows everything there is to fix.
 * @param {(() => Promise<void>)[]} checks
 */
async function allOf(checks) {
  let failure;
  for (const check of checks) {
    try {
      await check();
    } catch (error) {
      const isFinding = error instanceof Failure && !error.message && error.status < 128;
      if (!isFinding) throw error;
      failure ??= error;
    }
  }
  if (failure) throw failure;
}

/** @param {string[]} args */
const orAll = (args) => (args.some((arg) => !arg.startsWith('-')) ? args : [...args, '.']);
