// Real PostgreSQL; no other process.
import { Effects } from '@rookery/activities';
import { freePort, startPostgres } from '@rookery/cli/stack';
import { ConnectorError } from '@rookery/connectors/errors';
import { Keyring } from '@rookery/runtime';
import { openStore, type Store } from '@rookery/store';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { TEST_KEY } from '../support/build';

let dataDir, postgres, sql: pg.Client, store: Store;
let stores: Store[] = [];
const open = () =>
  openStore(postgres.url, { keyring: new Keyring([TEST_KEY]), logger: { warn() {} } });

beforeAll(async () => {
  dataDir = await mkdtemp(join(tmpdir(), 'rookery-test-'));
  postgres = await startPostgres({ dataDir, port: await freePort(), throwAway: true });
  stores = await Promise.all(Array.from({ length: 6 }, open));
  [store] = stores;
  sql = new pg.Client(postgres.url);
  await sql.connect();
});
afterAll(async () => {
  await Promise.all([sql?.end(), ...stores.map((each) => each.close())]);
  await postgres?.stop();
  await rm(dataDir, { recursive: true, force: true });
});

describe('migrations', () => {
  test('run once when six connections start together on an empty database', async () => {
    const { rows } = await sql.query('SELECT name FROM kysely_migration ORDER BY name');
    expect(rows.slice(0, 2)).toEqual([{ name: '0001-foundation' }, { name: '0002-membership' }]);
  });

  test('let an older process start after a newer release has migrated', async () => {
    await sql.query(
      `INSERT INTO kysely_migration VALUES ('9999-future', '2999-01-01T00:00:00.000Z')`,
    );
    stores.push(await open());
    expect(await stores.at(-1)!.isReachable()).toBe(true);
  });
});

describe('the audit log', () => {
  beforeAll(() =>
    store.audit.append({
      key: 'one',
      job: 'test',
      action: 'open',
      details: { text: 'a\0b\ud800' },
    }),
  );

  test.each([
    `UPDATE audit_log SET action = 'other'`,
    'DELETE FROM audit_log',
    'TRUNCATE audit_log',
    'SET LOCAL session_replication_role = replica; DELETE FROM audit_log',
  ])('refuses %s', async (statement) => {
    await expect(sql.query(statement)).rejects.toThrow('append-only');
  });

  test('takes each key once, and any text', async () => {
    expect(await store.audit.append({ key: 'one', job: 'test', action: 'again' })).toBe(false);
    expect((await sql.query('SELECT action, details FROM audit_log')).rows).toEqual([
      { action: 'open', details: { text: 'ab\ufffd' } },
    ]);
  });
});

describe('the inbox', () => {
  const event = (key: string) => ({
    type: 'mention',
    key,
    at: 1,
    place: { platform: 'slack', channel: 'C1' },
    sender: { id: 'U1' },
    body: { platform: 'slack', text: 'private words' },
  });
  const keys = (entries) => entries.map((entry) => entry.open().key).sort();

  test('hands out events in order for each workflow, and each to one relay', async () => {
    for (const key of ['a1', 'a2', 'b1'])
      expect(await store.inbox.add(event(key), key[0])).toBe(true);
    expect(await store.inbox.add(event('a1'), 'a')).toBe(false);
    expect(
      JSON.stringify((await sql.query(`SELECT encode(event, 'escape') FROM inbox`)).rows),
    ).not.toContain('private');

    const first = (await Promise.all(stores.map(({ inbox }) => inbox.claim(10, 60_000)))).flat();
    expect(keys(first)).toEqual(['a1', 'b1']);
    for (const { id } of first) await store.inbox.markDispatched(id);
    expect(keys(await store.inbox.claim(10, 0))).toEqual(['a2']);
    // That relay's lease has lapsed, as if it had died.
    expect(keys(await store.inbox.claim(10, 60_000))).toEqual(['a2']);
  });
});

describe('an effect', () => {
  function world(key: string, outcomes: ('ok' | 'lost' | 'refused' | 'dropped')[]) {
    const state = { performed: 0, readBacks: 0 };
    const effect = {
      key,
      kind: 'test',
      settleMs: 0,
      async perform() {
        const outcome = outcomes.shift();
        if (outcome === 'ok' || outcome === 'lost') state.performed++;
        if (outcome === 'ok') return 'result';
        throw new ConnectorError(outcome === 'refused' ? 'retry' : 'uncertain', 'failed');
      },
      readBack: async () => (state.readBacks++, state.performed > 0 ? 'result' : undefined),
    };
    return {
      state,
      effect,
      attempt: (changes = {}) => new Effects(store.effects).once({ ...effect, ...changes }),
    };
  }

  test.each([
    ['a lost answer', ['lost', 'ok'], 1],
    ['a request that never arrived', ['dropped', 'ok'], 1],
    ['a clear refusal', ['refused', 'ok'], 0],
  ])('happens once after %s', async (key, outcomes, readBacks) => {
    const { state, attempt } = world(key, outcomes);
    await expect(attempt()).rejects.toThrow('failed');
    expect([await attempt(), await attempt()]).toEqual(['result', 'result']);
    expect(state).toEqual({ performed: 1, readBacks });
  });

  test('happens once when ten attempts race', async () => {
    const { state, attempt } = world('race', Array(10).fill('ok'));
    await Promise.allSettled(Array.from({ length: 10 }, () => attempt()));
    expect(state.performed).toBe(1);
  });

  test('is not repeated while the service may still be catching up', async () => {
    const { state, attempt } = world('settle', ['dropped', 'ok']);
    await attempt().catch(() => undefined);
    await expect(attempt({ settleMs: 60_000 })).rejects.toThrow('may yet show');
    expect(state.performed).toBe(0);
  });

  test('is not sent by a paused attempt that wakes after its retry has finished', async () => {
    const { state, attempt } = world('paused', ['ok', 'ok']);
    const paused = attempt({
      async alreadySo() {
        await sql.query(
          `UPDATE effects SET held_until = now() - interval '1 second' WHERE key = 'paused'`,
        );
        await attempt();
      },
    });
    await expect(paused).rejects.toThrow('taken over');
    expect(state.performed).toBe(1);
  });

  /** Uses up a lease, as a freeze of that length would. */
  const age = (key: string, seconds: number) =>
    sql.query(
      `UPDATE effects SET held_until = held_until - $2 * interval '1 second' WHERE key = $1`,
      [key, seconds],
    );
  const skip = (seconds: number) => {
    const later = Date.now() + seconds * 1000;
    import.meta.jest.spyOn(Date, 'now').mockReturnValue(later);
  };
  afterEach(() => import.meta.jest.restoreAllMocks());

  test.each(['ok', 'dropped', 'refused'] as const)(
    'is left to an attempt that froze just before it sent, until that ends as "%s"',
    async (outcome) => {
      const key = `frozen-${outcome}`;
      const { state, effect, attempt } = world(key, [outcome, 'ok']);
      let retry;
      await attempt({
        async perform() {
          await age(key, 20);
          retry = await attempt().catch(({ message }) => message);
          return effect.perform();
        },
      }).catch(() => undefined);
      expect(retry).toContain('may yet show');
      skip(1);
      expect(await attempt()).toBe('result');
      expect(state.performed).toBe(1);
    },
  );

  test.each([
    [
      'has died',
      (key) =>
        sql.query(`SELECT pg_terminate_backend(sender_pid, 5000) FROM effects WHERE key = $1`, [
          key,
        ]),
    ],
    ['stays frozen for minutes', () => skip(121)],
  ])('is taken over from an attempt that noted a send and %s', async (key, fate) => {
    const { state, attempt } = world(key, ['ok']);
    const { lease } = await stores[1].effects.claim(key, 'test', 15_000);
    await lease.markSent();
    await age(key, 20);
    await fate(key);
    expect([await attempt(), state.performed]).toEqual(['result', 1]);
  });

  test('is not sent by an attempt that froze while its note was being stored', async () => {
    const { state, effect, attempt } = world('slow-note', ['ok']);
    const claim = await store.effects.claim(effect.key, 'test', 15_000);
    const { markSent } = claim.lease;
    claim.lease.markSent = () => markSent().finally(() => skip(20));
    await expect(new Effects({ claim: () => claim }).once(effect)).rejects.toThrow('Too little');
    expect(state.performed).toBe(0);
    expect([await attempt(), state.readBacks]).toEqual(['result', 0]);
  });

  test('is given its time to show from the end of a call, however long that took', async () => {
    const { effect, attempt } = world('timed-out', ['dropped', 'ok']);
    const slowly = `UPDATE effects SET sent_at = sent_at - interval '90 seconds' WHERE key = $1`;
    const perform = () => sql.query(slowly, [effect.key]).then(effect.perform);
    await expect(attempt({ perform })).rejects.toThrow('failed');
    await expect(attempt({ settleMs: 60_000 })).rejects.toThrow('may yet show');
  });
});
