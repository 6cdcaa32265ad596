import fc from 'fast-check';
import type { FileChange } from '@rookery/schemas';
import { findSecrets, redactSecrets } from './secrets';

// Every sample is put together here, so that the repository holds nothing shaped like a secret.
const filler = (length: number) => 'aB3'.repeat(length).slice(0, length);
const jwt = ['eyJ' + filler(20), 'eyJ' + filler(30), filler(43)].join('.');
const edge = (which: string) => `-----${which} RSA PRIVATE` + ' KEY-----';
const url = (password: string) => `postgres://app:${password}` + '@db.test/app';

const SECRETS = [
  ['GitHub token', 'ghp_' + filler(36)],
  ['GitHub token', 'ghs_' + '12345_' + jwt],
  ['GitHub token', 'github_pat_' + filler(82)],
  ['Anthropic key', 'sk-ant-' + 'api03-' + filler(90)],
  ['Slack token', 'xoxb-' + '1234-5678-' + filler(24)],
  ['AWS key', 'AKIA' + 'B3'.repeat(8)],
  ['Google key', 'AIza' + filler(35)],
  ['Stripe key', 'sk_live_' + filler(24)],
  ['npm token', 'npm_' + filler(36)],
  ['JSON Web Token', jwt],
  ['private key', [edge('BEGIN'), filler(64), 'aB==', edge('END')].join('\n')],
  ['private key', [edge('BEGIN'), filler(64), edge('END')].join('\\n')],
  ['private key', [edge('BEGIN'), filler(64), filler(64)].join('\n')],
] as const;

const adding = (text: string, removed: string[] = []): FileChange[] => [
  {
    path: 'a',
    status: 'modified',
    binary: false,
    mode: '100644',
    added: text.split('\n'),
    removed,
  },
];

test.each(SECRETS)('a %s is hidden, and found only where it is added (%#)', (kind, secret) => {
  expect(redactSecrets(`key="${secret}";`)).toBe('key="[redacted]";');
  expect(findSecrets(adding(`${secret} ${secret}`))).toEqual([{ path: 'a', kind }]);
  expect(findSecrets(adding('', secret.split('\n')))).toEqual([]);
});

test('of a URL or a labelled key, only the secret is hidden', () => {
  expect(redactSecrets(url('k9:Zq%21w'))).toBe(url('[redacted]'));
  expect(findSecrets(adding(url('k9Zq1w')))).toEqual([{ path: 'a', kind: 'password in a URL' }]);
  expect(redactSecrets(`AWS_SECRET_ACCESS_KEY=${filler(40)}`)).toMatch(/^\w+=\[redacted\]$/);
});

test.each([
  ...['password', '${DB_PASSWORD}', '<password>', '%s', '****', 'postgres', 'your-token'].map(url),
  'http://localhost:3000/@scope/name',
  '["http://localhost:80","ann@co.test"]',
  'ssh://git@co.test:22/api',
  'xoxb-your-bot-token',
  'AKIA' + 'B'.repeat(9) + 'EXAMPLE',
  'npm_config_registry and sk-ant-...',
  `pem.startsWith('${edge('BEGIN')}') && pem.endsWith('${edge('END')}')`,
])('%s is left alone', (text) => {
  expect(redactSecrets(text)).toBe(text);
});

test('a secret is hidden wherever it stands, and hiding again changes nothing', () => {
  const before = fc.constantFrom(' ', '\\n', '\u001B[32m', '=');
  const secret = fc.constantFrom(...SECRETS.map(([, sample]) => sample));
  fc.assert(
    fc.property(fc.string(), before, secret, fc.string(), (start, glue, sample, end) => {
      const redacted = redactSecrets(`${start}${glue}${sample} ${end}`);
      expect(redacted).not.toMatch(/aB3aB3|B3B3/);
      expect(redactSecrets(redacted)).toBe(redacted);
    }),
    { seed: 1 },
  );
});

// A pattern that backtracked over these would run for hours.
test.each(['eyJ', 'a://b:', `${edge('BEGIN')}\n`])('5 MB of %j is passed over', (piece) => {
  const text = piece.repeat(5e6 / piece.length);
  expect(redactSecrets(text) === text).toBe(true);
});
