import { parsePolicy } from '@rookery/runtime';
import { PERMISSION_KINDS, PERMISSIONS } from '@rookery/schemas';
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { unzipSync } from 'fflate';
import { readFileSync } from 'node:fs';
import { inflateSync } from 'node:zlib';
import {
  azurePlan,
  githubManifest,
  registrationLink,
  slackManifest,
  teamsPackage,
} from '@rookery/cli/setup';

const read = (path: string) => readFileSync(new URL(path, import.meta.url), 'utf8');
const url = 'https://rookery.co.test';
const botId = 'b0700000-0000-4000-8000-000000000001';
const policyOf = (yaml: string) => parsePolicy(yaml, 'rookery.yaml');
const policies = {
  none: policyOf(''),
  membership: policyOf(`membership: { teams: [{ name: A, groupId: ${botId} }] }`),
  coding: policyOf('coding: { allow: { slackGroups: [S01] } }'),
  analytics: policyOf('analytics: { teams: [{ name: A, owners: [a@co.test] }] }'),
  all: policyOf(read('../../rookery.example.yaml')),
};

describe('the Slack manifest', () => {
  const base = ['app_mentions:read', 'chat:write', 'users:read', 'users:read.email'];

  test.each([
    ['none', [], []],
    ['membership', ['channels:history', 'groups:history'], []],
    [
      'coding',
      ['usergroups:read', 'channels:history', 'groups:history'],
      ['message.channels', 'message.groups'],
    ],
    ['analytics', ['channels:history', 'channels:read', 'im:write'], ['message.channels']],
  ])('for %s has only what that needs', (job, scopes, events) => {
    expect(slackManifest(policies[job], url)).toMatchObject({
      oauth_config: { scopes: { bot: [...base, ...scopes] } },
      settings: {
        event_subscriptions: {
          request_url: `${url}/api/slack/events`,
          bot_events: ['app_mention', ...events],
        },
        interactivity: { request_url: `${url}/api/slack/interactions` },
        socket_mode_enabled: false,
      },
    });
  });

  test('can never ask for direct or group messages', () => {
    expect(JSON.stringify(PERMISSIONS)).not.toMatch(
      /im:(history|read)|message\.(im|mpim)|Read\.Chat/,
    );
  });

  test('has no address in Socket Mode', () => {
    const manifest = slackManifest(policies.all, undefined);
    expect(manifest).toMatchObject({ settings: { socket_mode_enabled: true } });
    expect(JSON.stringify(manifest)).not.toContain('request_url');
  });
});

describe('the Teams package', () => {
  // The schema is of draft 4, but uses nothing whose meaning has changed since.
  const { $schema, ...schema } = JSON.parse(read('microsoft/MicrosoftTeams.schema.json'));
  const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);
  const unpack = (policy) => {
    const files = unzipSync(
      teamsPackage(policy, { botId, version: '1.0.0', url, privacyUrl: url, termsUrl: url }),
    );
    return { files, manifest: JSON.parse(Buffer.from(files['manifest.json']).toString()) };
  };

  test.each(Object.keys(policies))("for %s is valid by Microsoft's schema", (job) => {
    const { manifest } = unpack(policies[job]);
    validate(manifest);
    expect(validate.errors).toBeNull();
    expect(validate({ ...manifest, bots: [{ botId, scopes: ['everyone'] }] })).toBe(false);
    expect(manifest.authorization?.permissions.resourceSpecific).toEqual(
      job === 'none' ? undefined : [{ name: 'ChannelMessage.Read.Group', type: 'Application' }],
    );
  });

  test.each([
    ['color', 192, '4f52c9ff'],
    ['outline', 32, 'ffffff00'],
  ])('has a %s icon of %i pixels, with a white mark', (kind, size, corner) => {
    const { files, manifest } = unpack(policies.none);
    const png = Buffer.from(files[manifest.icons[kind]]);
    expect([png.toString('latin1', 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([
      'PNG',
      size,
      size,
    ]);
    const rows = inflateSync(png.subarray(41, 41 + png.readUInt32BE(33)));
    const pixel = (x: number, y: number) =>
      rows.subarray(y * (size * 4 + 1) + 1 + x * 4).toString('hex', 0, 4);
    expect([pixel(0, 0), pixel(size / 2, size / 2)]).toEqual([corner, 'ffffffff']);
  });
});

test("the GitHub App's manifest and link agree, and have events only with an address", () => {
  const owner = { serverUrl: 'https://github.co.test', organisation: 'co-test' };
  const manifest = githubManifest(policies.coding, owner, url);
  expect(manifest.default_permissions).toMatchObject({ contents: 'write', checks: 'read' });
  expect(manifest.default_permissions).not.toHaveProperty('workflows');
  const { pathname, searchParams } = new URL(registrationLink(manifest, owner));
  expect(pathname).toBe('/organizations/co-test/settings/apps/new');
  expect(Object.fromEntries(searchParams)).toMatchObject({
    ...manifest.default_permissions,
    webhook_url: `${url}/api/github/events`,
  });
  expect(searchParams.getAll('events[]')).toContain('pull_request_review');
  expect(githubManifest(policies.coding, owner).default_events).toEqual([]);
});

test('only membership may change anything in the directory', () => {
  expect(azurePlan(policies.analytics, url)).toMatchObject({
    application: ['User.Read.All'],
    delegated: ['openid', 'profile', 'User.Read'],
  });
  expect(azurePlan(policies.membership, url).application).toContain('TeamMember.ReadWrite.All');
});

test("the manual's table of permissions is that of the code", () => {
  const rows = Object.entries(PERMISSIONS).flatMap(([kind, permissions]) =>
    permissions.map(({ name, needs = [], helps = [], purpose }) =>
      `| ${PERMISSION_KINDS[kind]} | \`${name}\` | ${needs.join(', ')} | ${helps.join(', ')} | ${purpose} |`.replace(
        / +/g,
        ' ',
      ),
    ),
  );
  const section = read('../../docs/setup.md').split('## Permissions')[1]!.split('\n## ')[0]!;
  const table = section
    .replace(/ +/g, ' ')
    .split('\n')
    .filter((line) => line.startsWith('|'));
  expect(table.slice(2)).toEqual(rows);
});
