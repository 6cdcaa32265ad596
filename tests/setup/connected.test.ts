import { examine } from '@rookery/cli/doctor';
import { eventually } from '@rookery/cli/stack';
import { cast } from '@rookery/simulator';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import pg from 'pg';
import { runCli } from '../support/build';
import { membership } from '../support/membership';
import { useSystem } from '../support/system';

const system = useSystem();
const { ask, isMember, addCalls } = membership(system);
const { ada, rita } = cast.people;

describe('doctor', () => {
  async function findings(changes = {}, without: string[] = []) {
    const environment = { ...system.stack.environment, ...changes };
    const kept = Object.entries(environment).filter(([name]) => !without.includes(name));
    const checks = await examine(Object.fromEntries(kept));
    return Object.fromEntries(checks.map(({ name, ...found }) => [name, found]));
  }
  const saying = (state: string, words: string) => ({
    state,
    detail: expect.stringContaining(words),
  });

  async function editedPolicy(edit: (text: string) => string) {
    const path = join(system.dataDir, 'edited.yaml');
    await writeFile(path, edit(await readFile(system.stack.environment.ROOKERY_CONFIG!, 'utf8')));
    return { ROOKERY_CONFIG: path };
  }

  test('finds the local stack, and nothing wrong with it', async () => {
    const { status, stdout } = await runCli(['doctor', '--json', '--data-dir', system.dataDir]);
    const { ok, checks } = JSON.parse(stdout);
    expect(
      checks.filter(({ state, detail }) => state === 'down' || /without/.test(detail)),
    ).toEqual([]);
    expect({ status, ok }).toEqual({ status: 0, ok: true });
    expect(checks.map(({ name }) => name)).toEqual(
      expect.arrayContaining(['Settings', 'PostgreSQL', 'Temporal', 'Slack', 'Git', 'Sandbox']),
    );
  });

  test('exits with 1 on a failure, and prints no secret', async () => {
    const path = join(system.dataDir, 'bad.env');
    await writeFile(
      path,
      `SLACK_BOT_TOKEN=wrong-s3cret\nSLACK_APP_TOKEN=xapp-s3cret\nSLACK_API_URL=${system.sim.environment.slack.SLACK_API_URL}`,
    );
    const { status, stdout, stderr } = await runCli(['doctor', '--env', path]);
    expect(status).toBe(1);
    for (const name of ['Settings', 'Policy', 'PostgreSQL', 'Temporal', 'Slack'])
      expect(stdout).toMatch(new RegExp(`^FAIL +${name} `, 'm'));
    expect(stdout + stderr).not.toContain('s3cret');
  });

  test('fails on a permission that a job needs, and remarks on one that only helps', async () => {
    const { slack, entra } = system.sim;
    slack.scopes.delete('usergroups:read');
    entra.appRoles.delete('User.Invite.All');
    const first = await findings();
    slack.scopes.add('usergroups:read');
    entra.appRoles.delete('TeamMember.ReadWrite.All');
    entra.appRoles.add('User.ReadWrite.All');
    const second = await findings({ SLACK_APP_TOKEN: 'xapp-wrong' });
    entra.appRoles.add('TeamMember.ReadWrite.All');

    expect(first).toMatchObject({
      Slack: saying('down', 'lacks usergroups:read'),
      'Microsoft Graph': saying('up', 'without User.Invite.All'),
    });
    expect(second).toMatchObject({
      Slack: saying('down', 'SLACK_APP_TOKEN'),
      'Microsoft Graph': saying(
        'down',
        'lacks TeamMember.ReadWrite.All (adding and removing members). ',
      ),
    });
  });

  test('names a wrong team, repository, namespace and PATH in one run', async () => {
    const policy = await editedPolicy((text) =>
      text
        .replace(cast.teams.design.groupId, cast.tenantId)
        .replace('co-test/api', 'co-test/absent')
        .replace('sandbox: none', ''),
    );
    expect(
      await findings({ ...policy, TEMPORAL_NAMESPACE: 'absent', PATH: system.dataDir }, [
        'ANTHROPIC_API_KEY',
      ]),
    ).toMatchObject({
      Policy: saying('down', 'coding needs ANTHROPIC_API_KEY'),
      'Microsoft Graph': saying('down', `no team ${cast.tenantId}`),
      GitHub: saying('down', 'Install the GitHub App on co-test/absent'),
      Temporal: saying('down', 'TEMPORAL_NAMESPACE'),
      Sandbox: saying('down', 'install bubblewrap'),
    });
  });

  test('still reads the policy when the settings are bad', async () => {
    expect(await findings({ PORT: 'x', ...(await editedPolicy(() => 'admin: []')) })).toMatchObject(
      {
        Settings: saying('down', 'PORT must be'),
        Policy: saying('down', 'line 1'),
      },
    );
  });

  test('migrates nothing, and writes to no service', async () => {
    await system.sql('CREATE DATABASE untouched');
    const url = new URL('/untouched', system.stack.environment.DATABASE_URL).href;
    const before = system.sim.calls.length;
    expect((await findings({ DATABASE_URL: url })).PostgreSQL).toEqual(
      saying('up', 'still to apply'),
    );

    const posts = system.sim.calls.slice(before).filter(({ request }) => request.method === 'POST');
    expect(new Set(posts.map(({ operation }) => operation))).toEqual(
      new Set(['entra.token', 'slack.auth.test']),
    );
    const client = new pg.Client(url);
    await client.connect();
    const { rows } = await client
      .query(`SELECT FROM pg_tables WHERE schemaname = 'public'`)
      .finally(() => client.end());
    expect(rows).toEqual([]);
  });
});

describe('in Socket Mode', () => {
  const mention = (text: string, extra = {}) =>
    system.sim.slack.mention({
      from: rita,
      channel: cast.teams.engineering.slackChannel,
      text,
      ...extra,
    });

  async function reconnected(after: () => unknown) {
    const { socketMode } = system.sim.slack;
    const before = socketMode.connections;
    await after();
    await eventually('a new socket', () => socketMode.connections > before);
  }

  beforeAll(async () => {
    const { api, environment } = system.stack;
    // The signing secret stays, to show that it opens nothing.
    environment.SLACK_APP_TOKEN = system.sim.slack.socketMode.appToken;
    await api.stop();
    await reconnected(() => api.start());
  });
  beforeEach(() =>
    Object.assign(system.sim.slack.socketMode, { enabled: true, ackDeadlineMs: 15_000 }),
  );

  test('the webhooks refuse even what Slack has signed', async () => {
    system.sim.slack.socketMode.enabled = false;
    expect((await mention('help')).status).toBe(401);
  });

  test('a request is approved, across a refresh, a cut and an outage', async () => {
    const { slack, faults } = system.sim;
    const person = system.newPerson();
    await reconnected(() => slack.socketMode.refresh());
    const request = await ask(`add ${person.email}`, { platform: 'slack' });

    faults.add({ operation: 'slack.apps.connections.open', fault: { kind: 'lost-answer' } });
    await reconnected(() => slack.socketMode.cut());
    await request.press('Approve', ada);
    await request.finished();
    expect([isMember(person), addCalls(person).length]).toEqual([true, 1]);
    expect(await system.logs()).not.toMatch(/xapp-|ticket=/);
  });

  test('health is degraded for as long as there is no socket', async () => {
    const { slack, faults } = system.sim;
    const health = async () => (await fetch(`${system.stack.apiUrl}/health`)).json();
    const shows = (state: string) =>
      eventually(state, async () => (await health()).slack === state);
    const fault = { kind: 'hold', at: 'before' } as const;
    const opening = faults.add({ operation: 'slack.apps.connections.open', fault });
    slack.socketMode.cut();
    await opening.reached;
    expect(await health()).toMatchObject({ status: 'degraded', slack: 'down' });
    opening.release();
    await shows('up');
    expect((await health()).status).toBe('ok');
  });

  test('an event is acknowledged only once it is stored, and stored once', async () => {
    const stored = async () => (await system.sql('SELECT FROM inbox')).length;
    const before = await stored();
    await system.sql('ALTER TABLE inbox ADD CONSTRAINT shut CHECK (false) NOT VALID');
    system.sim.slack.socketMode.ackDeadlineMs = 1500;
    const delivery = await mention('help');
    await eventually('the failure', async () =>
      (await system.logs()).includes('was not acknowledged'),
    );
    await system.sql('ALTER TABLE inbox DROP CONSTRAINT shut');
    expect(delivery.status).toBe(0);

    system.sim.slack.socketMode.ackDeadlineMs = 15_000;
    expect([(await delivery.redeliver()).status, await stored()]).toEqual([200, before + 1]);
    await delivery.redeliver({ newId: true });
    await mention('help', { credential: 'other-workspace' });
    expect(await stored()).toBe(before + 1);
  });
});
