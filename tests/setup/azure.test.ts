import { azurePlan, planLines } from '@rookery/cli/setup';
import { loadPolicy } from '@rookery/runtime';
import { spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseEnv } from 'node:util';

const root = join(import.meta.dirname, '../..');
const plan = planLines(
  azurePlan(await loadPolicy(join(root, 'rookery.example.yaml')), 'https://r.co.test'),
);
const APP = 'a9900000-0000-4000-8000-000000000001';
const TENANT = '7e000000-0000-4000-8000-000000000001';
const SECRET = 'made~up.secret';

let folder: string;
const at = (name: string) => join(folder, name);
const settings = () => ({ ...parseEnv(readFileSync(at('.env'), 'utf8')) });
const existing = () => ['app', 'principal', 'bot', 'group'].filter((name) => existsSync(at(name)));

function run(script: string, args: string[], { refuse = '', input = plan } = {}) {
  writeFileSync(at('calls'), '');
  const { status, stdout, stderr } = spawnSync(
    join(root, 'deploy/azure', script),
    ['--resource-group', 'rg', ...args],
    {
      cwd: folder,
      input,
      encoding: 'utf8',
      env: { PATH: `${folder}:/usr/bin:/bin`, AZ_STATE: folder, AZ_REFUSE: refuse },
    },
  );
  return { status, output: stdout + stderr, calls: readFileSync(at('calls'), 'utf8') };
}
const create = (options = {}) => run('create.sh', ['--location', 'uksouth'], options);

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'rookery-azure-'));
  symlinkSync(join(import.meta.dirname, 'recording-az.sh'), at('az'));
  writeFileSync(at('sleep'), '#!/bin/sh\n', { mode: 0o755 });
  writeFileSync(at('.env'), '# BOT_ID=\nMINE=kept');
});
afterEach(() => rmSync(folder, { recursive: true, force: true }));

test('creates a single-tenant bot with the planned permissions, once, and tears it down', () => {
  const { status, output, calls } = create();
  expect(status).toBe(0);
  expect(calls).toContain('--sign-in-audience AzureADMyOrg');
  expect(calls).toContain(
    `--app-type SingleTenant --appid ${APP} --tenant-id ${TENANT} --endpoint https://r.co.test/api/messages`,
  );
  const [{ resourceAccess }] = JSON.parse(/--required-resource-accesses (\S+)/.exec(calls)![1]!);
  expect(
    resourceAccess.map(({ id, type }) =>
      id.replace('id-of-', type === 'Role' ? 'application ' : 'delegated '),
    ),
  ).toEqual(plan.split('\n').filter((line) => !line.includes('https:')));
  expect(output + calls).not.toContain(SECRET);
  expect(statSync(at('.env')).mode & 0o777).toBe(0o600);
  const written = {
    MINE: 'kept',
    MS_TENANT_ID: TENANT,
    BOT_ID: APP,
    BOT_PASSWORD: SECRET,
    MS_CLIENT_ID: APP,
    MS_CLIENT_SECRET: SECRET,
  };
  expect(settings()).toEqual(written);
  // As kubectl reads it, to which a quote is part of the value.
  expect(readFileSync(at('.env'), 'utf8').split('\n')).toEqual(
    expect.arrayContaining(Object.entries(written).map((pair) => pair.join('='))),
  );

  const again = create();
  expect(again).toMatchObject({ status: 0, calls: expect.stringContaining('bot update') });
  expect(again.calls).not.toMatch(/(app|sp|group|bot) create|credential/);
  expect(settings()).toEqual(written);

  expect(run('destroy.sh', [])).toMatchObject({
    status: 2,
    calls: expect.not.stringContaining('delete'),
  });
  expect(run('destroy.sh', ['--yes']).status).toBe(0);
  expect(existing()).toEqual([]);
  expect(settings()).toEqual({ MINE: 'kept', MS_TENANT_ID: TENANT });
});

test('carries on after a failure, and says who must consent', () => {
  expect(create({ refuse: 'bot create' }).status).toBe(1);
  const second = create({ refuse: 'ad app permission' });
  expect(second).toMatchObject({
    status: 1,
    output: expect.stringContaining('Global Administrator'),
  });
  expect(second.calls).not.toMatch(/app create|credential/);
  expect(existing()).toEqual(['app', 'principal', 'bot', 'group']);
});

test.each(['group', 'other'])('leaves a resource group that is not its own alone (%s)', (file) => {
  writeFileSync(at(file), '');
  create();
  expect(run('destroy.sh', ['--yes']).status).toBe(0);
  expect(existing()).toEqual(['group']);
});

test.each([
  ['no plan', '', { input: '' }, 'Usage'],
  ['no sign-in', '', { refuse: 'account show' }, 'az login'],
  ['another tenant', `MS_TENANT_ID=${APP}`, {}, 'is for the tenant'],
  ['another Graph app', 'MS_CLIENT_ID=theirs', {}, 'is not its BOT_ID'],
])('creates nothing with %s', (_, env, options, cause) => {
  writeFileSync(at('.env'), env);
  expect(create(options)).toMatchObject({ status: 2, output: expect.stringContaining(cause) });
  expect(existing()).toEqual([]);
});
