import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { toolEnvironment } from '../support/build';

// It reaches the npm registry, and takes minutes. The git install is of HEAD, not of the work tree.
const root = join(import.meta.dirname, '../..');
const SLOW_MS = 30 * 60_000;
const NODES = { oldest: 'node@22.12.0', tooOld: 'node@20.19.0' };

/** Nothing of the checkout may be found by accident. */
const machinePath = process.env
  .PATH!.split(delimiter)
  .filter((entry) => !entry.includes('node_modules'));
let scratch: string;

function run(cwd: string, command: string, args: string[], env: NodeJS.ProcessEnv) {
  return new Promise<{ status: unknown; stdout: string; stderr: string }>((resolve) =>
    execFile(command, args, { cwd, env, maxBuffer: 2 ** 26 }, (error, stdout, stderr) =>
      resolve({ status: error ? error.code : 0, stdout, stderr }),
    ),
  );
}

/** With the user's own registry settings, but none that `npm run` took from the checkout. */
async function npm(cwd: string, ...args: string[]) {
  const own = Object.entries(process.env).filter(
    ([name]) =>
      !/^(NODE_(ENV|OPTIONS)$|npm_(package_|config_(local_prefix|allow_scripts|loglevel)))/.test(
        name,
      ),
  );
  const env = { ...Object.fromEntries(own), PATH: machinePath.join(delimiter) };
  const { status, stdout, stderr } = await run(cwd, 'npm', args, env);
  if (status !== 0) throw new Error(`npm ${args.join(' ')} failed:\n${stderr}`);
  return stdout;
}

async function install(name: string, spec: string, flags: string[], manifest = {}) {
  const folder = join(scratch, name);
  await mkdir(folder);
  await writeFile(join(folder, 'package.json'), JSON.stringify(manifest));
  await npm(folder, 'install', '--no-audit', '--prefer-offline', ...flags, spec);
  return folder;
}

function rookery(folder: string, node: keyof typeof NODES, ...args: string[]) {
  const PATH = [join(scratch, node, 'node_modules/node/bin'), ...machinePath].join(delimiter);
  const env = { ...toolEnvironment, PATH, NODE_COMPILE_CACHE: undefined };
  return run(folder, join(folder, 'node_modules/.bin/rookery'), args, env);
}

beforeAll(async () => {
  scratch = await mkdtemp(join(tmpdir(), 'rookery-package-'));
  for (const [name, spec] of Object.entries(NODES))
    await install(name, spec, [], { allowScripts: { node: true } });
}, SLOW_MS);
afterAll(() => rm(scratch, { recursive: true, force: true }), SLOW_MS);

async function fromTarball() {
  const [{ filename }] = JSON.parse(
    await npm(root, 'pack', '--json', '--pack-destination', scratch),
  );
  // The worst case: PostgreSQL's install script does not run.
  return install('tarball', join(scratch, filename), ['--ignore-scripts']);
}

const fromGit = () => install('git', `git+${pathToFileURL(root).href}`, []);

describe.each([
  ['npm pack', fromTarball],
  ['a git URL', fromGit],
])('installed from %s', (_, installed) => {
  let folder: string;
  beforeAll(async () => void (folder = await installed()), SLOW_MS);

  test(
    'demo passes on the oldest Node that is supported',
    async () => {
      const { status, stdout, stderr } = await rookery(folder, 'oldest', 'demo', '--json');
      expect({ status, stderr: status === 0 ? '' : stderr }).toEqual({ status: 0, stderr: '' });
      expect(JSON.parse(stdout).ok).toBe(true);
    },
    SLOW_MS,
  );

  test('an older Node is told what is needed', async () => {
    expect(await rookery(folder, 'tooOld', 'demo')).toEqual({
      status: 1,
      stdout: '',
      stderr: 'Rookery needs Node 22.12 or newer, and this is v20.19.0.\n',
    });
  });

  test(
    'set-up works, and the package has its console and scripts but no sources',
    async () => {
      await rookery(folder, 'oldest', 'init', '--url', 'https://rookery.co.test');
      const teams = await rookery(
        folder,
        'oldest',
        'setup',
        'teams',
        '--bot-id',
        crypto.randomUUID(),
      );
      expect(teams.status).toBe(0);
      expect(await readFile(join(folder, 'rookery-teams.zip'), 'latin1')).toContain('outline.png');
      const doctor = await rookery(folder, 'oldest', 'doctor', '--json', '--data-dir', folder);
      expect(JSON.parse(doctor.stdout)).toMatchObject({ ok: false, source: '.env' });

      const paths = ['dist/console/index.html', 'deploy/azure/create.sh', 'services', '.env'];
      expect(
        paths.filter((path) => existsSync(join(folder, 'node_modules/rookery', path))),
      ).toEqual(paths.slice(0, 2));
    },
    SLOW_MS,
  );
});
