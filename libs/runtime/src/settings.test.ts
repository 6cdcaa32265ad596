import { generateKeyPairSync } from 'node:crypto';
import { parseEnv } from 'node:util';
import { Keyring } from './keyring';
import { parsePolicy } from './policy-file';
import { checkPolicyFitsSettings, readSettings, secretsIn } from './settings';

const GUID = 'c0000000-0000-4000-8000-000000000001';
const core = {
  DATABASE_URL: 'postgres://db/rookery',
  TEMPORAL_ADDRESS: 'temporal:7233',
  ROOKERY_ENCRYPTION_KEYS: Keyring.generateEntry('a'),
};
const slack = { SLACK_BOT_TOKEN: 'made-up', SLACK_SIGNING_SECRET: 'made-up' };
const mail = { SMTP_URL: 'smtps://a:made%2Fup@mail.co.test', MAIL_FROM: 'a@co.test' };

test('a service with no credentials is off, and spacing around a value is ignored', () => {
  const settings = readSettings({ ...core, ...slack, SLACK_BOT_TOKEN: ' token\n' });
  expect(settings).toMatchObject({
    PORT: 3978,
    teamsBot: undefined,
    slack: { SLACK_BOT_TOKEN: 'token' },
  });
});

test.each([
  [{ SLACK_BOT_TOKEN: 'made-up' }, 'SLACK_SIGNING_SECRET is not set'],
  [{ SLACK_APP_TOKEN: 'xapp-s3cret' }, 'SLACK_BOT_TOKEN is not set'],
  [{ ...slack, SLACK_APP_TOKEN: 'xoxb-s3cret' }, 'SLACK_APP_TOKEN must be an app-level token'],
  [{ BOT_ID: ' ', BOT_PASSWORD: '', MS_TENANT_ID: GUID }, 'BOT_ID is empty'],
  [
    { BOT_ID: 'a', BOT_PASSWORD: 'b', MS_TENANT_ID: 'common' },
    "MS_TENANT_ID must be the tenant's GUID",
  ],
  [
    { ...slack, SLACK_API_URL: 'http://127.0.0.1.example.test/s3cret' },
    'SLACK_API_URL must be an https:// URL',
  ],
  [{ ROOKERY_ENCRYPTION_KEYS: 'a:s3cret' }, 'ROOKERY_ENCRYPTION_KEYS must be ID:KEY'],
  [{ SMTP_URL: 'smtp://a:s3cret@mail.co.test' }, 'MAIL_FROM is not set'],
  [{ ...mail, SMTP_URL: 'smtp://a:s3cret@mail.co.test?ignoreTLS=true' }, 'SMTP_URL must be'],
  [{ ...mail, SMTP_URL: 'smtp://a:s3cret%@mail.co.test' }, 'SMTP_URL must be'],
  [{ ...mail, MAIL_FROM: 'A\nBcc: b@co.test <a@co.test>' }, 'MAIL_FROM must be an address'],
])('%j is refused by name, without its value', (changes, problem) => {
  const read = () => readSettings({ ...core, ...changes });
  expect(read).toThrow(problem);
  expect(read).not.toThrow('s3cret');
});

describe("a GitHub App's key", () => {
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 1024 });
  const pem = privateKey.export({ type: 'pkcs1', format: 'pem' }).toString().trim();
  const fromFile = (text: string) => parseEnv(`KEY=${text}`).KEY;
  const read = (key?: string) =>
    readSettings({ ...core, GITHUB_APP_ID: '1', GITHUB_APP_PRIVATE_KEY: key }).github?.auth;

  test.each([
    ['as it is', pem],
    ['with CRLF', pem.replaceAll('\n', '\r\n')],
    ['with no line breaks', fromFile(pem.replaceAll('\n', ''))],
    ['with spaces for them', fromFile(pem.replaceAll('\n', ' '))],
    ['with them spelled out', fromFile(pem.replaceAll('\n', '\\n'))],
    ['in the quotes that kubectl keeps', JSON.stringify(pem)],
  ])('is read %s', (_, key) => {
    expect(read(key)).toEqual({ appId: '1', privateKey: pem });
  });

  test.each([
    ['pasted over many lines', fromFile(pem)],
    ['without the backslashes that systemd drops', pem.replaceAll('\n', 'n')],
  ])('is refused %s, with the remedy', (_, key) => {
    expect(() => read(key)).toThrow(/GITHUB_APP_PRIVATE_KEY is cut short.*on one line/);
    expect(() => read(key)).not.toThrow(pem.split('\n')[2]);
  });
});

test('the SMTP password is a secret, as written and as sent', () => {
  expect(secretsIn(readSettings({ ...core, ...mail }))).toEqual(
    expect.arrayContaining(['made%2Fup', 'made/up']),
  );
});

test('a policy that needs a missing service is refused at the start', () => {
  const policy = parsePolicy(
    `membership: { teams: [{ name: Ops, groupId: ${GUID} }] }`,
    'rookery.yaml',
  );
  expect(() => checkPolicyFitsSettings(policy, readSettings({ ...core, ...slack }))).toThrow(
    /MS_CLIENT_ID[^]*Ops needs an approvalChannel/,
  );
});
