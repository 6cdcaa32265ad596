import { eventually } from '@rookery/cli/stack';
import { cast } from '@rookery/simulator';
import { defaultPayloadConverter } from '@temporalio/common';
import { runCli } from '../support/build';
import { membership, type Request } from '../support/membership';
import { useSystem } from '../support/system';

const system = useSystem();
const { ask } = membership(system);
const { rita, ada } = cast.people;
const { engineering, design } = cast.teams;
const text = 'add cy@co.test';

let inSlack: Request;
let inTeams: Request;
beforeAll(async () => {
  inSlack = await ask('add ann@co.test, she needs the marker-words');
  inTeams = await ask('add ann@co.test', { team: design });
});

const BASIC = ['missing', 'forged', 'expired', 'wrong-audience'];
const SLACK = [...BASIC, 'future', 'tampered', 'other-workspace'];
const BOT = [
  ...BASIC,
  'future',
  'unsigned',
  'wrong-issuer',
  'wrong-service-url',
  'no-service-url',
  'unendorsed',
  'other-tenant',
];

describe.each([
  [
    'Slack events',
    SLACK,
    (credential) =>
      system.sim.slack.mention({ from: rita, channel: engineering.slackChannel, text, credential }),
  ],
  [
    'Slack interactions',
    SLACK,
    async (credential) =>
      system.sim.slack.click({
        from: ada,
        message: await inSlack.card(),
        button: 'Approve',
        credential,
      }),
  ],
  [
    'Teams messages',
    BOT,
    (credential) => system.sim.teams.mention({ from: rita, team: engineering, text, credential }),
  ],
  [
    'Teams card actions',
    BOT,
    async (credential) =>
      system.sim.teams.click({
        from: ada,
        message: await inTeams.card(),
        button: 'Approve',
        credential,
      }),
  ],
  [
    'Teams outgoing webhooks',
    [...BASIC, 'tampered', 'other-tenant'],
    (credential) =>
      system.sim.teams.outgoingWebhook({ from: rita, team: engineering, text, credential }),
  ],
])('%s', (_, credentials, send) => {
  test.each(credentials)(
    'refuse a credential that is %s, and store nothing',
    async (credential) => {
      expect((await send(credential)).status).toBe(credential.startsWith('other-') ? 403 : 401);
      expect(await system.sql('SELECT FROM inbox')).toHaveLength(2);
    },
  );
});

test("Slack's challenge is echoed only when it is signed", async () => {
  const { body, challenge } = await system.sim.slack.verifyUrl();
  expect(body).toEqual({ challenge });
  expect((await system.sim.slack.verifyUrl({ credential: 'forged' })).status).toBe(401);
});

test.each(['/api/messages', '/api/slack/events', '/api/slack/interactions'])(
  '%s refuses empty, malformed and oversize bodies',
  async (path) => {
    const post = (body?: string) =>
      fetch(system.stack.apiUrl + path, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body,
      });
    expect((await post()).status).toBe(401);
    expect((await post('{"type":')).status).toBe(401);
    expect(await (await post('x'.repeat(2 ** 20 + 1))).json()).toMatchObject({ status: 413 });
  },
);

describe.each(['api', 'worker'])('rookery %s', (role) => {
  test.each(['BOT_ID', 'SLACK_SIGNING_SECRET', 'TEAMS_WEBHOOK_SECRETS', 'ROOKERY_ENCRYPTION_KEYS'])(
    'refuses to start with an empty %s',
    async (name) => {
      const { status, stderr } = await runCli([role], {
        env: { ...system.stack.environment, [name]: '' },
      });
      expect({ status, stderr }).toEqual({
        status: 2,
        stderr: `The settings are not valid:\n  - ${name} is empty\n`,
      });
    },
  );
});

test('a run has a readable summary and search attributes, and all else is encrypted', async () => {
  const query = `RookeryJob = 'membership' AND RookeryState = 'pending' AND RookeryRequest = ${inSlack.number}`;
  const [run] = await eventually('the run to be listed', async () => {
    const runs = await Array.fromAsync(system.temporal.workflow.list({ query }));
    return runs.length > 0 && runs;
  });
  const historyOf = async (id: string) =>
    (await system.temporal.workflow.getHandle(id).fetchHistory()).events!;
  const [started] = await historyOf(run.workflowId);
  expect(defaultPayloadConverter.fromPayload(started.userMetadata!.summary!)).toBe(
    'Rookery: request 1, add a member to Engineering',
  );

  const events = [
    ...(await historyOf(run.workflowId)),
    ...(await historyOf(run.parentExecution!.workflowId!)),
  ];
  // A proto's own JSON is base64, which would hide anything.
  const raw = events
    .map((event) => Buffer.from(event.constructor.encode(event).finish()).toString('latin1'))
    .join('');
  expect(raw).toContain('Rookery: answer a message in Teams');
  expect(raw).not.toMatch(/ann@co|Rita|marker-words/);
});

test('logs are JSON lines that carry the workflow id', async () => {
  const lines = (await system.logs())
    .split('\n')
    .filter((line) => line.startsWith('{'))
    .map((line) => JSON.parse(line));
  expect(lines).toContainEqual(
    expect.objectContaining({
      level: 'info',
      service: 'api',
      msg: 'Event stored',
      workflowId: expect.stringMatching(/^chat-[0-9a-f]{32}$/),
    }),
  );
});

test('an event that cannot be dispatched is parked, shown, and holds up no other', async () => {
  await system.sql(
    `INSERT INTO inbox (key, workflow_id, event, failures) VALUES ('bad', 'chat-bad', 'junk', 10)`,
  );
  const health = async () => (await fetch(`${system.stack.apiUrl}/health`)).json();
  await eventually('parking', async () => (await health()).inbox.parked === 1);
  expect(await health()).toMatchObject({ status: 'degraded', database: 'up', temporal: 'up' });
  await ask('add bob@co.test');

  const { stdout } = await runCli(['inbox', '--retry', '--json'], {
    env: system.stack.environment,
  });
  expect(JSON.parse(stdout)).toMatchObject({
    parked: [
      { workflowId: 'chat-bad', error: expect.stringContaining('not a value that Rookery sealed') },
    ],
    requeued: 1,
  });
  expect((await health()).inbox).toEqual({ waiting: 1, parked: 0 });
});
