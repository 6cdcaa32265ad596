import { startSimulator, samples } from '@rookery/simulator';
import { execFileSync } from 'node:child_process';
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { runCli } from '../support/build';

let cwd: string, checkout: string;
const git = (...args: string[]) =>
  execFileSync(
    'git',
    ['-C', checkout, '-c', 'user.name=Test', '-c', 'user.email=test@co.test', ...args],
    { encoding: 'utf8' },
  );

beforeAll(async () => {
  cwd = await mkdtemp(join(tmpdir(), 'rookery-test-'));
  checkout = join(cwd, 'my api');
  for (const [path, text] of Object.entries(samples.node.files)) {
    await mkdir(dirname(join(checkout, path)), { recursive: true });
    await writeFile(join(checkout, path), text);
  }
  git('init', '--quiet', '--initial-branch=trunk');
  git('add', '.');
  git('commit', '--quiet', '--message=Start');
  await writeFile(join(checkout, 'README.md'), 'Work in progress\n');
});
afterAll(() => rm(cwd, { recursive: true, force: true }));

test('--dry-run shows the plan with no stack', async () => {
  const { stdout } = await runCli(
    [
      'task',
      'fix the address padding',
      '--repo',
      checkout,
      '--test',
      'make check',
      '--dry-run',
      '--json',
    ],
    { cwd },
  );
  expect(JSON.parse(stdout)).toMatchObject({
    repository: 'my api',
    base: 'trunk',
    blueprint: 'bug-fix',
    test: 'make check',
  });
  expect(await runCli(['task', 'x', '--repo', 'nowhere', '--dry-run'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('nor a git checkout'),
  });
});

test('with no Rookery running, a task starts one, uses the model in .env, and ends in a branch', async () => {
  // A second simulator stands for the real API: the stack's own is not told of it.
  const vendor = await startSimulator();
  await writeFile(
    join(cwd, '.env'),
    // The project's own database, which Rookery must not open.
    Object.entries({ ...vendor.environment.anthropic, DATABASE_URL: 'file:./shop.db' })
      .map((pair) => pair.join('='))
      .join('\n'),
  );
  await writeFile(join(cwd, 'rookery.yaml'), 'coding: { sandbox: none }');
  const args = [
    'task',
    'fix the login bug',
    '--repo',
    checkout,
    '--test',
    'node --test',
    '--lint',
    'node scripts/lint.js',
    '--data-dir',
    'data',
    '--json',
  ];
  const { status, stdout } = await runCli(args, { cwd }).finally(() => vendor.close());

  const branch = 'rookery/fix-login-email-case';
  expect({ status, ...JSON.parse(stdout) }).toMatchObject({
    status: 0,
    ending: 'success',
    branch,
    tokens: { calls: vendor.anthropic.requests.length },
  });
  expect(git('diff', '--name-only', 'trunk', branch)).toBe(
    'src/accounts.js\ntest/email-case.test.js\n',
  );
  expect(git('status', '--short', '--branch')).toBe('## trunk\n M README.md\n');
});

test('with no sandbox installed, a task is refused and says what to install', async () => {
  const bin = join(cwd, 'bin');
  await mkdir(bin);
  execFileSync('sh', ['-c', `ln -s "$(command -v git)" "$(command -v bash)" "${bin}"`]);
  await writeFile(join(cwd, '.env'), `PATH=${bin}`);
  await writeFile(join(cwd, 'rookery.yaml'), 'coding: {}');
  const { status, stdout } = await runCli(
    ['task', 'fix the login bug', '--repo', checkout, '--data-dir', 'data'],
    { cwd },
  );
  expect({ status, stdout }).toEqual({
    status: 1,
    stdout: expect.stringMatching(/Set-up failed[^]*bubblewrap[^]*sandbox: none/),
  });
});
