import { eventually, idOf } from '@rookery/cli/stack';
import { addDays } from '@rookery/rules/analytics';
import { cast, teamChat } from '@rookery/simulator';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Analytics, at, monday, QUESTION, teamsPolicy } from '../support/analytics';
import { useSystem } from '../support/system';

const system = useSystem({
  policy: () => ({
    admins: [cast.people.ada.email],
    analytics: {
      teams: [
        ...teamsPolicy([
          'Once',
          'Nine',
          'Silent',
          'Whole',
          'Subset',
          'Liar',
          'Doubted',
          'Embellished',
          'Mute',
          'Voted',
          'Imported',
          'Live',
          'Timed',
          'Blocked',
          'Weekend',
        ]),
        ...teamsPolicy(['Raised'], { minMembers: 11 }),
        ...teamsPolicy(['Daily'], { reports: ['daily'] }),
      ],
      reportModel: 'claude-sonnet-5-5',
    },
  }),
});
const analytics = new Analytics(system);
beforeAll(() => analytics.prepare());
afterEach(() => {
  system.sim.faults.clear();
  Object.assign(system.sim.anthropic.roles, {
    analyst: undefined,
    verifier: undefined,
    finalizer: undefined,
  });
});

/** A team whose ten questions in one week went unanswered, and all that its owner was sent. */
async function reportOn(name: string, options = {}) {
  const team = await analytics.team(name, options);
  await analytics.askInVain(team.room, team.members);
  await analytics.cycle();
  const { chat, mail } = analytics.received(team.lead);
  const texts = [
    ...chat.map(({ plainText }) => plainText),
    ...mail.flatMap(({ text, html }) => [text, html]),
  ];
  return { ...team, chat, mail, texts: texts.map((text) => text.replace(/\s+/g, ' ')) };
}

async function rejectedDrafts(team: string) {
  const rows = await system.sql(
    `SELECT details FROM audit_log JOIN analytics_scores ON number = request_number
     WHERE action = 'draft-rejected' AND team = $1`,
    [team],
  );
  return JSON.stringify(rows);
}

test('a week is reported once, privately, though answers are lost and the Schedule runs again', async () => {
  const { sim } = system;
  const isPrivate = ({ request }) => String(request.body.channel).startsWith('D');
  const lost = [
    sim.faults.add({
      operation: 'slack.chat.postMessage',
      when: isPrivate,
      fault: { kind: 'lost-answer' },
    }),
    sim.faults.add({ operation: 'mail.send', fault: { kind: 'lost-answer' } }),
  ];
  const { lead, room, members, chat, mail } = await reportOn('Once');
  expect(lost.map(({ hits }) => hits)).toEqual([1, 1]);
  expect(chat[0].plainText).toContain('10 of 10 questions');
  expect(mail[0].subject).toBe(`Weekly report: Once, ${monday} to ${addDays(monday, 6)}`);

  const scores = () =>
    system.sql(`SELECT * FROM analytics_scores WHERE team = 'Once' ORDER BY number`);
  const before = await scores();
  await analytics.post(room, members[0], 'This came late.', at(0, '16:30'));
  await Promise.all([analytics.cycle(), analytics.cycle()]);
  expect(await scores()).toEqual(before);
  expect(analytics.received(lead)).toMatchObject({ chat: { length: 1 }, mail: { length: 1 } });
  const inChannel = sim.slack.messages({ channel: idOf(room) });
  expect(inChannel.filter(({ plainText }) => plainText.includes('report:'))).toEqual([]);

  const [weekly] = before.filter(({ kind }) => kind === 'weekly');
  await system.finished(`report-${weekly.number}`);
  await system.keepHistory('analytics-report', `report-${weekly.number}`);
  const { recentActions } = (
    await system.temporal.schedule.getHandle('rookery-analytics').describe()
  ).info;
  await system.keepHistory('analytics-cycle', recentActions[0].action.workflow.workflowId);
});

test('the Schedule runs each hour, in the zone of the organisation', async () => {
  const { spec, info } = await system.temporal.schedule.getHandle('rookery-analytics').describe();
  expect(spec.timezone).toBe('UTC');
  const [first, second] = info.nextActionTimes.map(Number);
  expect([first % 3_600_000, second - first]).toEqual([0, 3_600_000]);
});

test('the days missed in an outage are each reported, to those who want mail', async () => {
  const { room, members, lead } = await reportOn('Daily');
  expect(await analytics.ask(room, 'analytics mail off', lead)).toContain('in chat only');
  for (const day of [1, 2]) await analytics.askInVain(room, members, day);
  await analytics.cycle();
  const { chat, mail } = analytics.received(lead);
  const days = chat.map(({ plainText }) => /Period: ([\d-]{10})/.exec(plainText)[1]);
  expect(days.sort()).toEqual([0, 1, 2].map((day) => addDays(monday, day)));
  expect(chat[0].plainText).toContain('warming up');
  expect(mail).toHaveLength(1);
});

test('first response is in working time, and neither a bot nor the asker answers', async () => {
  const { room, members } = await analytics.team('Timed', { size: 3, platform: 'teams' });
  const [ann, bob, cy] = members;
  const thread = async (asked: number, ...replies) => {
    const { id } = await analytics.post(room, ann, QUESTION, asked);
    for (const [from, time] of replies)
      await analytics.post(room, from, 'See the team page.', time, id);
  };
  const bot = system.sim.directory.addBot({ name: 'Helper' });
  await thread(
    at(0, '09:00'),
    [bot, at(0, '09:00:01')],
    [bob, at(0, '11:00')],
    [cy, at(0, '14:00')],
  );
  await thread(at(1, '09:00'), [ann, at(1, '09:10')]);
  await thread(at(5, '12:00'), [bob, at(7, '09:20')]);
  await analytics.cycle();
  expect(await analytics.counts('Timed')).toMatchObject({
    question: 3,
    answered_4h: 1,
    open_loop: 1,
    answered_1h: 1,
  });
});

test('small, quiet and overlapping teams are withheld', async () => {
  const { directory } = system.sim;
  const nine = [...analytics.people(8), system.newPerson({ slackEmail: 'old-name@co.test' })];
  const extras = [directory.addBot({ name: 'Pager' }), system.newPerson({ deactivated: true })];
  const twelve = analytics.people(12);
  const [small, silent, raised, whole, subset] = await Promise.all([
    analytics.team('Nine', { members: [...nine, ...extras] }),
    analytics.team('Silent'),
    analytics.team('Raised'),
    analytics.team('Whole', { members: twelve }),
    analytics.team('Subset', { members: twelve.slice(0, 11), platform: 'teams' }),
  ]);
  // The same nine people on a second platform are still nine, though one has another address there.
  await analytics.ask(analytics.room(nine, { platform: 'teams' }), 'analytics enable Nine');
  for (const { room, members } of [small, raised, whole, subset])
    await analytics.askInVain(room, members.slice(0, 9));
  await analytics.askInVain(silent.room, [...silent.members.slice(0, 4), ...analytics.people(2)]);
  await analytics.cycle();

  const reasonsFor = async ({ name }) =>
    (
      await system.sql(
        `SELECT DISTINCT withheld ->> 'reason' AS why FROM analytics_periods WHERE team = $1 AND first_day = $2`,
        [name, monday],
      )
    ).map(({ why }) => why);
  expect(await reasonsFor(small)).toEqual(['too_few_members']);
  expect(await reasonsFor(raised)).toEqual(['too_few_members']);
  expect(await reasonsFor(silent)).toEqual(['too_few_authors']);
  expect(await reasonsFor(whole)).toEqual([null]);
  expect(await reasonsFor(subset)).toContain('overlapping_team');
  for (const { name, lead } of [small, silent, raised, subset]) {
    expect(await system.sql('SELECT FROM analytics_scores WHERE team = $1', [name])).toEqual([]);
    expect(analytics.received(lead)).toEqual({ chat: [], mail: [] });
  }
});

test("a lone writer's day cannot be had by subtracting the other days from the week", async () => {
  const { room, members, lead } = await analytics.team('Weekend');
  await analytics.askInVain(room, members);
  await analytics.post(room, members[0], 'Still at it.', at(5, '23:00'));
  await analytics.cycle();
  expect(analytics.received(lead).chat[0].plainText).toContain('People wrote 10 messages');
});

test('a missing permission puts scoring off until it is granted', async () => {
  const { room, members, lead } = await analytics.team('Blocked');
  await analytics.askInVain(room, members);
  system.sim.faults.add({
    operation: 'slack.conversations.members',
    fault: { kind: 'error', code: 'missing_scope' },
  });
  await expect(analytics.cycle()).rejects.toMatchObject({
    cause: { message: expect.stringContaining('Blocked: ') },
  });
  await analytics.cycle();
  expect(analytics.received(lead).chat).toHaveLength(1);
});

describe('a summary', () => {
  const all = (texts: string[], words: string) =>
    texts.length === 3 && texts.every((text) => text.includes(words));
  const any = (texts: string[], words: string) => texts.some((text) => text.includes(words));

  test("leaves out an analyst's invented number, which is audited", async () => {
    const invented = { text: '37 questions were ignored.', factIds: ['metric.open-loops'] };
    system.sim.anthropic.roles.analyst = (_, honest) =>
      JSON.stringify([invented, ...JSON.parse(honest)]);
    const { texts } = await reportOn('Liar');
    expect(all(texts, 'From a scripted model')).toBe(true);
    expect(any(texts, 'were ignored')).toBe(false);
    expect(await rejectedDrafts('Liar')).toContain('37 questions were ignored');
  });

  test.each([
    ['Embellished', 'finalizer', (_, honest) => `${honest} That is 47% worse.`, '47% worse'],
    [
      'Doubted',
      'verifier',
      (_, honest) => honest.replaceAll('true', 'false'),
      'did not find it supported',
    ],
  ])('is replaced by the plain report when %s', async (team, role, script, audited) => {
    system.sim.anthropic.roles[role] = script;
    const { texts } = await reportOn(team);
    expect(all(texts, 'A plain factual report')).toBe(true);
    expect(any(texts, 'scripted model') || any(texts, '47% worse')).toBe(false);
    expect(await rejectedDrafts(team)).toContain(audited);
  });

  test('is replaced by the plain report when the model fails', async () => {
    system.sim.faults.add({
      operation: 'anthropic.messages',
      times: 99,
      fault: { kind: 'error', status: 401 },
    });
    expect(all((await reportOn('Mute')).texts, 'A plain factual report')).toBe(true);
  });
});

test('"Not useful" raises the threshold that night, once, and only for an owner', async () => {
  const { teams } = system.sim;
  const { lead, chat } = await reportOn('Voted', { platform: 'teams' });
  const press = (from) => teams.click({ from, message: chat[0], button: 'Not useful: open loops' });
  const told = (person, words) =>
    eventually(
      words,
      () =>
        teams.directMessages(person).some(({ plainText }) => plainText.includes(words)) ||
        teams.directMessages(lead).some(({ plainText }) => plainText.includes(words)),
    );
  await press(cast.people.max);
  await told(cast.people.max, "Only the team's owners");
  expect(await system.sql('SELECT FROM analytics_votes')).toEqual([]);
  await press(lead);
  await press(lead);
  await told(lead, 'Thank you');

  const factors = async () =>
    (await system.sql(`SELECT factors FROM analytics_tuning WHERE team = 'Voted'`))[0].factors;
  await system.sql('UPDATE analytics_tuning SET night = night - 1');
  await analytics.cycle();
  await analytics.cycle();
  expect(await factors()).toEqual({ 'open-loops': 1.05 });

  const [{ workflow_id }] = await system.sql(
    `SELECT workflow_id FROM inbox WHERE workflow_id LIKE 'feedback-%' ORDER BY id DESC`,
  );
  await system.finished(workflow_id);
  await system.keepHistory('analytics-feedback', workflow_id);
});

test('an export goes through the gate, and counts once however often it is imported', async () => {
  const lead = system.newPerson({ email: `imported-lead@${cast.domain}` });
  const people = Array.from({ length: 12 }, (_, index) => `writer${index}`);
  const month = teamChat({ people, end: at(7, '00:00'), seed: 2 });
  const admitted = month.filter(({ channel }) => channel !== 'support').length;
  const path = join(system.dataDir, 'chat.jsonl');
  await writeFile(path, month.map((message) => JSON.stringify(message)).join('\n'));
  const load = async () => JSON.parse((await analytics.cli('import', path, '--json')).stdout);

  expect(await analytics.cli('import', path)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('None of its channels is enabled'),
  });
  await analytics.cli('analytics', 'enable', '#Engineering', 'releases', '--team', 'imported');
  expect(await load()).toMatchObject({
    counts: { read: month.length, imported: admitted },
    channelsNotEnabled: ['support'],
  });
  const once = await analytics.counts('Imported');
  expect(once.message).toBe(admitted);

  await load();
  await analytics.cycle();
  expect((await load()).counts.imported).toBe(0);
  expect(await analytics.counts('Imported')).toEqual(once);
  expect(analytics.received(lead).chat).toMatchObject([
    { buttons: expect.arrayContaining(['Not useful: open loops']) },
  ]);
  expect(await system.sql('SELECT FROM analytics_messages')).toEqual([]);

  const slack = join(system.dataDir, 'slack');
  await mkdir(join(slack, 'releases'), { recursive: true });
  await writeFile(join(slack, 'channels.json'), '[]');
  await writeFile(join(slack, 'groups.json'), '[{"name": "releases"}]');
  const said = { type: 'message', user: 'U1', text: 'Hush.', ts: `${at(9, '09:00') / 1000}` };
  await writeFile(join(slack, 'releases/day.json'), JSON.stringify([said]));
  expect((await analytics.cli('import', slack)).stdout).toContain(
    'Left out 1: its channel is private',
  );
});

test('a team that is read live is refused a channel from an export, which could never be loaded', async () => {
  await analytics.team('Live');
  expect(await analytics.cli('analytics', 'enable', 'archive', '--team', 'Live')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Live is read live'),
  });
  expect((await analytics.cli('analytics', 'status')).stdout).not.toContain('archive');
});
