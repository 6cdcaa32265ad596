import { eventually } from '@rookery/cli/stack';
import { Keyring } from '@rookery/runtime';
import { auditRoutes, operationRoutes } from '@rookery/schemas/api';
import { cast } from '@rookery/simulator';
import { TEST_KEY } from '../support/build';
import { watchChanges } from '../support/events';
import { membership } from '../support/membership';
import { useSystem } from '../support/system';

const system = useSystem();
const { ask, isMember, addCalls } = membership(system);
const { ada, ravi, rita } = cast.people;

const admin = () => system.as(ada);
const watch = async ({ email }: { email: string }) =>
  watchChanges(system.stack.apiUrl, await system.stack.apiToken(email));

afterEach(() => system.sim.faults.clear());

describe('the audit log', () => {
  const list = async (query: object) => (await admin()).call('listAudit', { query });

  beforeAll(() =>
    system.sql(`
      INSERT INTO audit_log (key, job, action, request_number, actor, details)
      SELECT 'made-up:' || n, 'made-up', (ARRAY['even', 'odd'])[n % 2 + 1], n % 500 + 1,
        jsonb_build_object('platform', 'slack', 'id', 'U1', 'name', '=1+1', 'email', n % 5 || '@co.test'),
        jsonb_build_object('n', n)
      FROM generate_series(1, 2500) AS n`),
  );

  test('is filtered, and paged with no gap or repeat', async () => {
    const filter = { job: 'made-up', action: 'odd', actor: '3@CO.test' };
    const first = await list({ ...filter, limit: 125 });
    const second = await list({ ...filter, limit: 125, cursor: first.nextCursor });

    expect(auditRoutes.listAudit.response.parse(first).items[0]).toMatchObject({
      actor: { name: '=1+1', email: '3@co.test' },
      via: 'slack',
    });
    expect([...first.items, ...second.items].map(({ details }) => details.n)).toEqual(
      Array.from({ length: 250 }, (_, index) => 2493 - 10 * index),
    );
    expect(second.nextCursor).toBeNull();
    expect((await list({ job: 'made-up', number: 7 })).items).toHaveLength(5);
  });

  test('is exported whole, with no formula left in it', async () => {
    const response = await (await admin()).send('exportAudit', { query: { job: 'made-up' } });
    const [header, ...rows] = (await response.text()).trimEnd().split('\r\n');

    expect(response.headers.get('content-type')).toBe('text/csv; charset=utf-8');
    expect(response.headers.get('content-disposition')).toMatch(/^attachment/);
    expect(header).toBe('id,at,job,action,number,actor,email,via,details');
    expect(new Set(rows).size).toBe(2500);
    expect(rows[0]).toMatch(/,made-up,even,1,'=1\+1,0@co\.test,slack,"\{""n"":2500\}"$/);
  });
});

describe('a failed effect', () => {
  const failureOf = ({ workflowId }: { workflowId: string }) =>
    eventually('a failed effect', async () => {
      const page = await (await admin()).call('listFailedEffects', { query: {} });
      const { items } = operationRoutes.listFailedEffects.response.parse(page);
      return items.find(({ key }) => key === `${workflowId}:add`);
    });
  const retry = async (id: string) => (await admin()).send('retryFailedEffect', { params: { id } });
  /** The ledger knows of a failure a moment before Temporal does. */
  const retryOnceIdle = (id: string) =>
    eventually('the attempt to end', () =>
      retry(id).catch((error) => !error.message.includes('is running') && error),
    );

  test('that would wait an hour is tried at once', async () => {
    const changes = await watch(ada);
    const fault = { kind: 'rate-limit', retryAfterSeconds: 3600 } as const;
    system.sim.faults.add({ operation: 'graph.addMember', fault });
    const person = system.newPerson();
    const request = await ask(`add ${person.email}`);
    await request.press('Approve', ada);
    const failure = await failureOf(request);
    await changes.hears('operations');
    expect(failure).toMatchObject({ kind: 'graph.addMember', inDoubt: false });
    expect(isMember(person)).toBe(false);

    expect((await retryOnceIdle(failure.id)).status).toBe(202);
    await request.finished();
    expect(isMember(person)).toBe(true);
    expect(addCalls(person)).toHaveLength(2);
    await expect(retry(failure.id)).rejects.toMatchObject({ status: 404 });
    const audit = await (await admin()).call('listAudit', { query: { action: 'retry-effect' } });
    expect(audit.items).toMatchObject([{ actor: { email: ada.email }, via: 'console' }]);
    changes.close();
  });

  test('that blocks a request points to that request, until it is cancelled', async () => {
    system.sim.faults.add({ operation: 'graph.addMember', fault: { kind: 'error', status: 403 } });
    const request = await ask(`add ${system.newPerson().email}`);
    await request.press('Approve', ada);
    await eventually('a Retry button', () => request.cards()[0]?.buttons.includes('Retry'));
    const { id } = await failureOf(request);

    await expect(retry(id)).rejects.toMatchObject({
      status: 409,
      message: expect.stringContaining(`Request #${request.number} is blocked`),
    });
    await request.conversation.say(`cancel ${request.number}`, ada);
    await request.finished();
    await expect(retry(id)).rejects.toMatchObject({
      status: 409,
      message: expect.stringContaining('Nothing is waiting'),
    });
  });
});

test('a parked event is listed, and dispatched once it is retried', async () => {
  const park = async (key: string) => {
    const event = {
      type: 'mention',
      key,
      at: Date.now(),
      place: { platform: 'slack', channel: cast.teams.engineering.slackChannel },
      sender: { id: rita.slackId },
      body: { platform: 'slack', text: 'help' },
    };
    await system.sql(
      `INSERT INTO inbox (key, workflow_id, event, state, last_error) VALUES ($1, $2, $3, 'parked', 'No')`,
      [key, `chat-${key}`, new Keyring([TEST_KEY]).sealJson(event, 'inbox-event')],
    );
  };
  await park('first');
  await park('second');
  const api = await admin();
  const { items, nextCursor } = await api.call('listParkedEvents', { query: { limit: 1 } });
  expect(items).toMatchObject([{ workflowId: 'chat-first', error: 'No' }]);
  const rest = await api.call('listParkedEvents', { query: { cursor: nextCursor! } });
  expect(rest.items).toMatchObject([{ workflowId: 'chat-second' }]);

  const retry = () => api.send('retryParkedEvent', { params: { id: items[0]!.id } });
  expect((await retry()).status).toBe(202);
  await eventually('its workflow', () =>
    system.temporal.workflow
      .getHandle('chat-first')
      .describe()
      .catch(() => undefined),
  );
  await expect(retry()).rejects.toMatchObject({ status: 404 });
  expect((await api.call('listParkedEvents', { query: {} })).items).toEqual(rest.items);
});

describe('the connections', () => {
  const states = async () => {
    const { items } = await (await admin()).call('listConnections', {});
    return Object.fromEntries(items.map(({ name, ...found }) => [name, found]));
  };

  test('are all up', async () => {
    const all = await states();
    expect(Object.keys(all)).toEqual(
      expect.arrayContaining(['Workers', 'Slack', 'GitHub', 'Mail']),
    );
    expect(Object.entries(all).filter(([, { state }]) => state !== 'up')).toEqual([]);
  });

  test('say what to mend, and do not wait for a service that hangs', async () => {
    const { faults } = system.sim;
    faults.add({ operation: 'slack.auth.test', fault: { kind: 'error', code: 'invalid_auth' } });
    faults.add({ operation: 'anthropic.models', fault: { kind: 'error', status: 401 } });
    faults.add({ operation: 'github.getApp', fault: { kind: 'hold', at: 'before' } });
    expect(await states()).toMatchObject({
      Slack: { state: 'down', detail: expect.stringContaining('SLACK_BOT_TOKEN') },
      Anthropic: { state: 'down', detail: expect.stringContaining('ANTHROPIC_API_KEY') },
      GitHub: { state: 'down', detail: expect.stringContaining('No answer') },
      PostgreSQL: { state: 'up' },
    });
  });
});

describe('the stream of changes', () => {
  test("tells of a worker's writes, and of the audit log to admins alone", async () => {
    const [viewer, privileged] = [await watch(ravi), await watch(ada)];
    await ask(`add ${system.newPerson().email}`);
    await Promise.all([viewer.hears('requests'), privileged.hears('audit')]);
    expect(viewer.topics()).not.toContain('audit');
    expect(viewer.topics()).not.toContain('tasks');
    viewer.close();
    privileged.close();
  });

  test('tells of a transcript that grows', async () => {
    const [{ number }] = await system.sql(
      `INSERT INTO coding_tasks (key, thread_key, repository, state, facts, progress)
       VALUES ('k', 't', 'api', 'cancelled', '', '') RETURNING number`,
    );
    const changes = await watch(ravi);
    await system.sql(`INSERT INTO transcript_entries (task, position, entry) VALUES ($1, 0, '')`, [
      number,
    ]);
    await changes.hears('tasks');
    expect(changes.topics()).toContain('tasks');
    changes.close();
  });

  test('ends when its token is revoked', async () => {
    const changes = await watch(ravi);
    const api = await admin();
    const [newest] = (await api.call('listTokens', {})).items;
    await api.call('revokeToken', { params: { id: newest!.id } });
    await expect(changes.ended).resolves.toBeUndefined();
  });

  test('ends, and does not hold the API up, at a shutdown', async () => {
    const changes = await watch(ravi);
    await system.stack.api.stop();
    await expect(changes.ended).resolves.toBeUndefined();
    expect(await system.logs()).toContain('"service":"api","msg":"Stopped"');
  });
});
