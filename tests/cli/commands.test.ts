import { policyJsonSchema, settingsReference } from '@rookery/schemas';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runCli } from '../support/build';

const inCheckout = (path: string) => join(import.meta.dirname, '../..', path);

test.each(['teams', 'slack'])(
  'explain gives the right result for every %s case',
  async (platform) => {
    const cases = readFileSync(inCheckout('libs/rules/src/commands/requests.jsonl'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))
      .filter((each) => (each.platform ?? 'teams') === platform);
    const { stdout } = await runCli([
      'explain',
      '--json',
      '--platform',
      platform,
      ...cases.map(({ text }) => text),
    ]);
    expect(JSON.parse(stdout)).toMatchObject(
      cases.map(({ text, intent, emails }) => ({ text, intent, emails })),
    );
  },
);

test('explain reads teams from the policy, and prints for people', async () => {
  const { stdout } = await runCli([
    'explain',
    '--config',
    inCheckout('rookery.example.yaml'),
    'add Ann@co.test to eng for 14 days',
  ]);
  expect(stdout).toMatch(/emails +ann@co\.test/);
  expect(stdout).toMatch(/team +Engineering/);
  expect(stdout).toMatch(/access +for 2 weeks/);
});

test.each([
  [['explain'], 'missing required argument'],
  [['explain', '--platform', 'irc', 'x'], 'teams, slack'],
  [['explain', '--json', '--config', 'absent.yaml', 'x'], 'Cannot read'],
  [['dev', '--port', 'abc'], 'from 1 to 65535'],
  [['api'], 'DATABASE_URL is not set'],
  [['frobnicate'], 'unknown command'],
])('rookery %j is bad usage', async (args, cause) => {
  expect(await runCli(args)).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(cause),
  });
});

test('the published JSON Schema is that of the code', () => {
  expect(JSON.parse(readFileSync(inCheckout('rookery.schema.json'), 'utf8'))).toEqual(
    policyJsonSchema(),
  );
});

test.each([
  ['friction', 'MIT License', 'VCU Software Improvement Lab'],
  ['replies', 'Attribution 4.0', 'Kummerfeld, Gouravajhala'],
  ['requests', 'Apache License', 'Parakweet Labs'],
])('the build carries the licence and credit of the %s weights', (name, licence, credit) => {
  const built = (file: string) => readFileSync(inCheckout(`dist/licenses/${file}`), 'utf8');
  expect(built(`LICENSE-${name}.txt`)).toContain(licence);
  expect(built('NOTICE.txt')).toContain(credit);
});

test('the settings reference is what `rookery schema --markdown` prints', () => {
  expect(readFileSync(inCheckout('docs/settings-reference.md'), 'utf8')).toBe(
    `${settingsReference()}\n`,
  );
});

test('demo --json prints one document, in which every job is ok', async () => {
  const { status, stdout, stderr } = await runCli(['demo', '--json']);
  expect({ status, stderr: status === 0 ? '' : stderr }).toEqual({ status: 0, stderr: '' });
  expect(JSON.parse(stdout)).toMatchObject({
    ok: true,
    jobs: {
      membership: { ok: true },
      coding: { ok: true },
      plans: { ok: true },
      fleet: { ok: true },
      backlog: { ok: true },
      analytics: { ok: true },
      journeys: { ok: true },
    },
  });
}, 240_000);
