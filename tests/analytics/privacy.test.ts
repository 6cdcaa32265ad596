import { eventually, idOf } from '@rookery/cli/stack';
import { cast } from '@rookery/simulator';
import { readFileSync } from 'node:fs';
import pg from 'pg';
import { Analytics, at, QUESTION, teamsPolicy } from '../support/analytics';
import { everythingStored } from '../support/everything-stored';
import { useSystem } from '../support/system';

const { ada, abe, max } = cast.people;
const UNSURE = 'We need the logs from you.';
const system = useSystem({
  ownSettings: { LOG_LEVEL: 'debug' },
  policy: () => ({
    admins: [ada.email, abe.email],
    analytics: {
      teams: teamsPolicy([
        'Quiet',
        'Hushed',
        'Open',
        'Gate',
        'Keys',
        'Gone',
        'Refined',
        'Busy',
        'Held',
      ]),
      reportModel: 'claude-sonnet-5-5',
      refineModel: 'claude-sonnet-5-5',
    },
  }),
});
const analytics = new Analytics(system);
beforeAll(() => analytics.prepare());

const rowsOf = (table: string, team: string) =>
  system.sql(
    `SELECT kept.* FROM ${table} kept JOIN analytics_channels ON id = kept.channel WHERE analytics_channels.team = $1`,
    [team],
  );

describe('marked text, people and messages', () => {
  /** Returns what must not be found. */
  async function chat({ room, members, name }) {
    const { sim } = system;
    const marks = { text: [`zebra${name}`, `okapi${name}`], people: [], messages: [] };
    const post = async (...args) => {
      const posted = await analytics.post(room, ...args);
      marks.messages.push(posted.id);
      return posted;
    };
    for (const [index, from] of members.entries()) {
      const next = members[(index + 1) % members.length];
      // Half are old enough to be scored, and half are still being tracked.
      const time = index % 2 ? Date.now() - index * 60_000 : at(0, '09:00') + index * 2_400_000;
      const root = await post(
        from,
        `@${next.name} ${QUESTION} zebra${name}`,
        time - (time % 1000) + 437,
      );
      await post(from, `More on zebra${name}.`, time - (time % 1000) + 5437, root.id);
      await root.redeliver();
      if (index === 1) await sim[room.platform].edit({ ...root, text: `okapi${name}` });
      if (index === 3) await sim[room.platform].delete(root);
      marks.people.push(room.platform === 'slack' ? from.slackId : from.teamsId);
    }
    return marks;
  }
  const found = (marks: string[], where: string) => marks.filter((mark) => where.includes(mark));

  test('leave no trace from aggregate channels, whatever fails', async () => {
    const { sim, stack } = system;
    const teams = [
      await analytics.team('Quiet'),
      await analytics.team('Hushed', { platform: 'teams' }),
    ];
    const marks = [];
    for (const team of teams) {
      marks.push(...Object.values(await chat(team)).flat());
      marks.push(...team.members.flatMap(({ email, directoryId }) => [email, directoryId]));
    }

    const sendFailing = async () => {
      for (const { room, members, name } of teams) {
        const post = { from: members[0], channel: idOf(room), text: `zebra${name}, anyone?` };
        const { status, id, body } = await sim[room.platform].post(post);
        expect(status).toBe(503);
        expect(JSON.stringify(body)).not.toContain('zebra');
        marks.push(id);
      }
    };
    // PostgreSQL logs the row that it refuses.
    await system.sql(
      'ALTER TABLE analytics_tracking ADD CONSTRAINT broken CHECK (false) NOT VALID',
    );
    await sendFailing();
    await system.sql('ALTER TABLE analytics_tracking DROP CONSTRAINT broken');
    await stack.postgres.kill();
    await sendFailing();
    await stack.postgres.start();

    const fault = { kind: 'error', status: 500 };
    for (const operation of [
      'slack.conversations.members',
      'teams.listMembers',
      'anthropic.messages',
      'mail.recipient',
    ]) {
      sim.faults.add({
        operation,
        fault: operation === 'mail.recipient' ? { ...fault, status: 451 } : fault,
      });
    }
    const whileTracked = await everythingStored(system);
    await analytics.cycle();
    for (const { lead } of teams) expect(analytics.received(lead).chat).toHaveLength(1);

    const afterReports = await everythingStored(system);
    for (const where of [whileTracked, afterReports].flatMap(Object.values)) {
      expect(found(marks, where)).toEqual([]);
    }
    // The search does read all three: a sealed result, a sealed payload and the log of the failure.
    expect([
      afterReports.postgres.includes('{"place":{"platform":"slack"'),
      afterReports.temporal.includes('analytics enable Quiet'),
      afterReports.logs.includes('Failing row contains'),
    ]).toEqual([true, true, true]);
  });

  test('are found by the same search in detailed mode, until the mode is changed', async () => {
    const team = await analytics.team('Open', { mode: 'detailed' });
    const marks = Object.values(await chat(team)).flat();
    const { postgres, temporal, logs } = await everythingStored(system);
    expect(found(marks, postgres)).toEqual(marks);
    expect(found(marks, temporal + logs)).toEqual([]);

    const rows = await rowsOf('analytics_messages', 'Open');
    expect(rows).toHaveLength(20);
    expect(rows.filter(({ text }) => text?.includes('zebra'))).toEqual([]);
    expect(rows.filter(({ deleted_at }) => deleted_at)).toMatchObject([
      { text: null, mentions: [] },
    ]);
    expect(rows.filter(({ edited_at }) => edited_at)).toHaveLength(1);
    const exported = (await analytics.cli('analytics', 'export', '--admin', ada.email)).stdout;
    expect(exported).toContain('"text":"okapiOpen"');
    expect(/"(secret|pseudonym)"/.test(exported)).toBe(false);
    expect(exported).toMatch(/{"table":"analytics_tracking","rows":[1-9]/);

    await analytics.cycle();
    const [report] = analytics.received(team.lead).mail;
    expect(report.html).toMatch(/<a href="http[^"]+">[\d-]+: Open loop in /);

    await analytics.ask(team.room, 'analytics enable Open aggregate');
    expect(found(marks, (await everythingStored(system)).postgres)).toEqual([]);
  });
});

describe('the gate', () => {
  test('only an admin who has accepted the terms can enable a public channel', async () => {
    const room = analytics.room(analytics.people(3));
    expect(await analytics.ask(room, 'analytics enable Gate', max)).toContain('Only an admin');
    expect(await analytics.ask(room, 'analytics enable Gate', abe)).toContain(
      'Accept the terms first',
    );
    expect(await analytics.ask(room, 'analytics enable Nobody')).toContain(
      'The teams in rookery.yaml are',
    );
    const hidden = analytics.room([ada], { kind: 'private' });
    expect(await analytics.ask(hidden, 'analytics enable Gate')).toContain('only public channels');
    expect(await analytics.ask(room, 'analytics', max)).toContain('I do not read this channel');
    expect(await system.sql(`SELECT FROM analytics_channels WHERE team = 'Gate'`)).toEqual([]);
    expect(await system.sql('SELECT version, admin FROM analytics_terms')).toEqual([
      { version: 1, admin: ada.email },
    ]);
  });

  test.each(['slack', 'teams'])(
    '%s: a channel is read only between its announcement and its disabling',
    async (platform) => {
      const [ann, bob] = analytics.people(2);
      const room = analytics.room([ann, bob], { platform });
      const chat = system.sim[platform];
      await analytics.post(room, ann, QUESTION);
      await analytics.ask(room, 'analytics enable Gate');
      const announced = () =>
        chat.messages({ channel: idOf(room) }).filter(({ fromBot, thread }) => fromBot && !thread);
      expect(announced()).toMatchObject([
        { plainText: expect.stringContaining('in aggregate mode') },
      ]);

      await chat.sendDirect({ from: ann, text: QUESTION });
      await chat.sendToGroup({ from: ann, text: QUESTION });
      await analytics.post(room, system.sim.directory.addBot({ name: 'Pager' }), QUESTION);
      expect(await analytics.counts('Gate')).toEqual({});
      await analytics.post(room, ann, QUESTION);
      expect(await analytics.counts('Gate')).toMatchObject({ message: 1 });
      expect(await analytics.ask(room, 'what do you keep?', bob)).toContain('I read this channel');

      await analytics.ask(room, 'analytics disable');
      await analytics.post(room, bob, QUESTION);
      expect(await analytics.counts('Gate')).toEqual({});
      expect(await rowsOf('analytics_tracking', 'Gate')).toEqual([]);
      expect(await rowsOf('analytics_authors', 'Gate')).toEqual([]);
      expect(announced()).toHaveLength(2);
    },
  );

  test('an enable that was held up does not undo a later disable', async () => {
    const room = analytics.room([max]);
    const held = system.sim.faults.add({
      operation: 'slack.conversations.info',
      fault: { kind: 'hold', at: 'after' },
    });
    const enabling = analytics.ask(room, 'analytics enable Gate');
    await held.reached;
    await analytics.ask(room, 'analytics disable');
    held.release();
    expect(await enabling).toContain('was turned off after you asked');
  });

  test('channels that talk at once are counted apart, and a locked one holds up no other', async () => {
    const busy = await analytics.team('Busy');
    const held = await analytics.team('Held', { members: busy.members });
    const talkIn = ({ room, members }, length: number) =>
      Promise.all(members.slice(0, length).map((from) => analytics.post(room, from, QUESTION)));
    await Promise.all([talkIn(busy, 3), talkIn(held, 2)]);

    const database = new pg.Client(system.stack.environment.DATABASE_URL);
    await database.connect();
    await database.query(`BEGIN; SELECT FROM analytics_channels WHERE team = 'Held' FOR UPDATE`);
    const waiting = talkIn({ ...held, members: held.members.slice(2) }, 4);
    await talkIn({ ...busy, members: busy.members.slice(3) }, 6);
    expect(await analytics.counts('Busy')).toMatchObject({ message: 9 });
    expect(await analytics.counts('Held')).toMatchObject({ message: 2 });

    await database.end();
    await waiting;
    expect(await analytics.counts('Held')).toMatchObject({ message: 6 });
  });

  test('refineModel is sent only what the classifier is unsure of, and may overrule it', async () => {
    const { room, members } = await analytics.team('Refined', { size: 1 });
    const asked = [];
    system.sim.anthropic.roles.classifier = (text) => (asked.push(text), 'yes');
    await analytics.post(room, members[0], 'The build is green.', at(0, '09:00'));
    await analytics.post(room, members[0], UNSURE, at(0, '12:00'));
    expect(asked).toEqual([UNSURE]);
    await analytics.cycle();
    expect(await analytics.counts('Refined')).toMatchObject({ message: 2, question: 1 });

    await system.sql(`UPDATE analytics_channels SET refined = false WHERE team = 'Refined'`);
    await analytics.post(room, members[0], UNSURE);
    expect(asked).toHaveLength(1); // Not where that was never announced.
  });
});

describe('the schema', () => {
  const score = (members: number, authors: number) =>
    system.sql(
      `INSERT INTO analytics_scores (team, kind, first_day, last_day, members, active_authors, assessment)
       VALUES ('By hand', 'daily', '2001-01-01', '2001-01-01', $1, $2, '{}')`,
      [members, authors],
    );

  test('refuses a score for a team of 9, or for 4 authors', async () => {
    await expect(score(9, 9)).rejects.toThrow('at_least_10_members');
    await expect(score(10, 4)).rejects.toThrow('at_least_5_authors');
    await score(10, 5);
  });

  test('refuses a message for an aggregate channel', async () => {
    const insert = `INSERT INTO analytics_messages (channel, message, mentions, posted_at)
      SELECT id, 'm', '{}', now() FROM analytics_channels WHERE mode = 'aggregate'`;
    await expect(system.sql(insert)).rejects.toThrow('violates foreign key');
  });

  test('has no column that the privacy page does not list', async () => {
    const page = readFileSync(new URL('../../docs/privacy.md', import.meta.url), 'utf8');
    const listed = [...page.matchAll(/^\| `(analytics_\w+)` +\|([^|]+)\|/gm)].flatMap(
      ([, table, columns]) => columns.match(/\w+/g).map((column) => `${table}.${column}`),
    );
    const stored = await system.sql(
      `SELECT table_name || '.' || column_name AS name FROM information_schema.columns WHERE table_name LIKE 'analytics%'`,
    );
    expect(listed.sort()).toEqual(stored.map(({ name }) => name).sort());
  });

  test('lets an audit entry go only after 7 years', async () => {
    await system.sql(`INSERT INTO audit_log (key, at, job, action, details) VALUES
      ('young', now() - interval '6 years 11 months', 'x', 'x', '{}'), ('old', now() - interval '7 years 1 day', 'x', 'x', '{}')`);
    await expect(system.sql(`DELETE FROM audit_log WHERE key = 'young'`)).rejects.toThrow(
      'append-only',
    );
    await system.temporal.schedule.getHandle('rookery-upkeep').trigger();
    const left = () => system.sql(`SELECT key FROM audit_log WHERE job = 'x'`);
    await eventually('pruning', async () => (await left()).length === 1);
    expect(await left()).toEqual([{ key: 'young' }]);
  });
});

describe('erasure', () => {
  /** As if `days` had passed since each key was made. */
  async function ageKeys(days: number) {
    await system.sql(
      `
      INSERT INTO analytics_keys SELECT day - ${days}, secret FROM analytics_keys WHERE day = current_date;
      UPDATE analytics_tracking SET key_day = key_day - ${days} WHERE key_day = current_date;
      UPDATE analytics_authors SET key_day = key_day - ${days} WHERE key_day = current_date;
      DELETE FROM analytics_keys WHERE day = current_date`.replaceAll(
        'current_date',
        `(now() AT TIME ZONE 'utc')::date`,
      ),
    );
    await system.stack.api.stop();
    await system.stack.api.start();
  }

  test('a deletion pauses at once, can be cancelled, and erases the team after 30 days', async () => {
    const { room, members } = await analytics.team('Gone', { mode: 'detailed' });
    await analytics.askInVain(room, members);
    await analytics.cycle();
    const deleteTeam = (...more) =>
      analytics.cli('analytics', 'delete', 'gone', '--admin', ada.email, ...more);
    const messagesAfterOneMore = async () => {
      await analytics.post(room, members[0], 'Hello.');
      return (await analytics.counts('Gone')).message;
    };

    expect((await deleteTeam()).stdout).toContain('Gone is paused');
    expect(await messagesAfterOneMore()).toBe(10);
    await deleteTeam('--cancel');
    expect(await messagesAfterOneMore()).toBe(11);

    await deleteTeam();
    const pass = (days: number) =>
      system.sql(`UPDATE analytics_deletions SET due_at = due_at - interval '${days} days'`);
    await pass(29);
    await analytics.cycle();
    expect(await rowsOf('analytics_messages', 'Gone')).toHaveLength(11);
    await pass(1);
    await analytics.cycle();
    expect((await analytics.cli('analytics', 'export', '--admin', ada.email)).stdout).not.toContain(
      'Gone',
    );
    expect(await system.sql('SELECT FROM analytics_messages')).toEqual([]);
  });

  test('a thread is followed from one key to the next, and is erased with its key', async () => {
    const { room, members } = await analytics.team('Keys', { size: 2 });
    const { id } = await analytics.post(room, members[0], QUESTION, at(0, '09:00'));
    const [before] = await rowsOf('analytics_authors', 'Keys');
    await ageKeys(1);
    await analytics.post(room, members[0], 'It is about staging.', at(0, '09:30'), id);
    await analytics.post(room, members[1], 'They are in the bucket.', at(0, '11:00'), id);
    expect(JSON.stringify(await rowsOf('analytics_tracking', 'Keys'))).not.toContain(
      before.pseudonym,
    );
    await analytics.post(room, members[0], QUESTION);
    await analytics.cycle();
    // The asker's own remark was no answer, or it would be answered_1h.
    expect(await analytics.counts('Keys')).toMatchObject({ answered_4h: 1 });
    expect(await rowsOf('analytics_tracking', 'Keys')).not.toEqual([]);

    await analytics.post(room, members[0], 'Hello.', at(1, '09:00'));
    await ageKeys(7);
    await analytics.cycle();
    const late = `SELECT FROM analytics_periods WHERE team = 'Keys' AND withheld ->> 'reason' = 'scored_too_late'`;
    expect(await system.sql(late)).toHaveLength(1);
    expect(await rowsOf('analytics_tracking', 'Keys')).toEqual([]);
    expect(await rowsOf('analytics_authors', 'Keys')).toEqual([]);
  });

  test('messages and figures expire, and do not follow a channel to another team', async () => {
    const room = analytics.room([max]);
    await analytics.ask(room, 'analytics enable Open detailed');
    for (const days of [179, 181, 750])
      await analytics.post(room, max, 'Hello.', Date.now() - days * 86_400_000);
    const before = (await analytics.counts('Open')).message;
    await analytics.cycle();
    expect(await rowsOf('analytics_messages', 'Open')).toHaveLength(1);
    expect((await analytics.counts('Open')).message).toBe(before - 1);
    await analytics.ask(room, 'analytics enable Keys detailed');
    expect(await rowsOf('analytics_messages', 'Keys')).toEqual([]);
  });
});
