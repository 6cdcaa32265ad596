import { jest } from '@jest/globals';
import { loadPolicy, parsePolicy, readSettings } from '@rookery/runtime';
import { mkdir, mkdtemp, readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readEnvFile } from '../env-file';
import { init } from './init';
import { setupAgents, setupAzure, setupGitHub, setupSlack, setupTeams } from './setup';

let folder: string;
const inFolder = (name: string) => join(folder, name);
const log = jest.spyOn(console, 'log').mockImplementation(() => undefined);
jest.spyOn(console, 'error').mockImplementation(() => undefined);
const printed = () => JSON.parse(log.mock.lastCall![0]);

beforeEach(async () => {
  folder = await mkdtemp(join(tmpdir(), 'rookery-init-'));
});
afterEach(() => rm(folder, { recursive: true, force: true }));

test('writes a valid policy, and a private .env with a key that it does not print', async () => {
  await init(folder, {
    admin: ['Ada@co.test'],
    timezone: 'Europe/London',
    url: 'https://r.co.test/',
  });
  expect(await loadPolicy(inFolder('rookery.yaml'))).toEqual({
    accounts: [],
    admins: ['ada@co.test'],
    timezone: 'Europe/London',
  });
  expect((await stat(inFolder('.env'))).mode & 0o777).toBe(0o600);
  const own = await readEnvFile(inFolder('.env'));
  const settings = readSettings({ ...own, DATABASE_URL: 'postgres://db', TEMPORAL_ADDRESS: 't' });
  expect(settings).toMatchObject({ ROOKERY_PUBLIC_URL: 'https://r.co.test', slack: undefined });
  expect(log.mock.calls.join()).not.toContain(own.ROOKERY_ENCRYPTION_KEYS!.slice(3));

  await init(inFolder('another'), {});
  expect((await readEnvFile(inFolder('another/.env'))).ROOKERY_ENCRYPTION_KEYS).not.toBe(
    own.ROOKERY_ENCRYPTION_KEYS,
  );
});

test('the sections that it comments out are valid', async () => {
  await init(folder, {});
  const text = (await readFile(inFolder('rookery.yaml'), 'utf8')).replaceAll('\n# ', '\n');
  expect(Object.keys(parsePolicy(text, 'rookery.yaml'))).toEqual(
    expect.arrayContaining(['membership', 'coding', 'analytics']),
  );
});

test('keeps a file that is there, and writes the other', async () => {
  await writeFile(inFolder('.env'), 'MINE=1');
  await init(folder, { json: true });
  expect(printed().files.map(({ created }) => created)).toEqual([true, false]);
  expect(await readFile(inFolder('.env'), 'utf8')).toBe('MINE=1');
});

test("keeps a local stack's data readable", async () => {
  await mkdir(inFolder('.rookery-data'));
  await writeFile(inFolder('.rookery-data/encryption.key'), 'local:made-up');
  await init(folder, {});
  expect((await readEnvFile(inFolder('.env'))).ROOKERY_ENCRYPTION_KEYS).toMatch(
    /^k1:.{44},local:made-up$/,
  );
});

test.each([
  [{ admin: ['ada'] }, 'expected an email address'],
  [{ timezone: 'Mars/Olympus' }, 'IANA time zone'],
  [{ url: 'http://r.co.test' }, 'https://'],
])('writes nothing, given %j', async (options, cause) => {
  await expect(init(folder, options)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(cause),
  });
  expect(await readdir(folder)).toEqual([]);
});

test('setup goes on from what it wrote, and names what is amiss', async () => {
  await init(folder, {});
  const given = { config: inFolder('rookery.yaml'), url: 'https://r.co.test', json: true };
  await setupSlack({ ...given, socketMode: true });
  expect(printed()).toMatchObject({ settings: { socket_mode_enabled: true } });

  const teams = { ...given, appVersion: '1.0.0', out: inFolder('app.zip') };
  const botId = 'B0700000-0000-4000-8000-000000000001';
  await expect(setupTeams({ ...teams, botId: 'bot' })).rejects.toThrow('--bot-id');
  await expect(setupTeams({ ...teams, botId, appVersion: '1' })).rejects.toThrow('--app-version');
  await expect(setupGitHub(given)).rejects.toThrow('Only coding uses GitHub');
  await setupTeams({ ...teams, botId });
  expect(await readFile(printed().path, 'latin1')).toMatch(/^PK.*manifest\.json/s);
});

test("setup lets sign-in return to the console's host, where webhooks have another", async () => {
  await init(folder, {});
  const environment = jest.replaceProperty(process, 'env', {
    ROOKERY_PUBLIC_URL: 'https://console.co.test/',
  });
  const given = { config: inFolder('rookery.yaml'), url: 'https://hooks.co.test', json: true };
  await setupAzure(given).finally(() => environment.restore());
  expect(printed()).toMatchObject({
    endpoint: ['https://hooks.co.test/api/messages'],
    redirect: expect.arrayContaining(['https://console.co.test/auth/callback']),
  });
});

test('setup installs only the agent programs that the policy names', async () => {
  const config = inFolder('rookery.yaml');
  const repositories = [{ name: 'api', github: 'co-test/api', test: 'true', agent: 'opencode' }];
  await writeFile(config, JSON.stringify({ coding: { repositories } }));
  await setupAgents({ config });
  expect(log.mock.lastCall![0]).toMatch(/^npm install --global opencode-ai@[\d.]+$/);
  await writeFile(config, 'coding: {}');
  await setupAgents({ config, json: true });
  expect(printed()).toEqual({ packages: [] });
});
