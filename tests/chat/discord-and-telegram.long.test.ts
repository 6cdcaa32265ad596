import { examine } from '@rookery/cli/doctor';
import { eventually, freePort, spawnSupervised, type Supervised } from '@rookery/cli/stack';
import { registerWebhook, webhookFor } from '@rookery/connectors/telegram';
import { cast, type Channel, type Person, tool } from '@rookery/simulator';
import { join } from 'node:path';
import { Analytics, at, QUESTION } from '../support/analytics';
import { cliPath, runCli } from '../support/build';
import { accountOf } from '../support/chat-rig';
import { codingPolicy, quickChecks } from '../support/coding';
import { everythingStored } from '../support/everything-stored';
import { logLoadedPackages } from '../support/loaded-packages';
import { useSystem } from '../support/system';

const { ada, rita, ravi, max, olga } = cast.people;
let members: Person[];
const system = useSystem({
  ownSettings: { ...logLoadedPackages, LOG_LEVEL: 'debug' },
  policy(sim) {
    members = Array.from({ length: 10 }, (_, index) =>
      sim.directory.addPerson({ name: `Member ${index}`, email: `member${index}@${cast.domain}` }),
    );
    const owners = [rita.email, ravi.email];
    return {
      ...codingPolicy({ api: quickChecks })(sim),
      admins: [ada.email],
      accounts: [ada, rita, ravi, max, ...members].map((person) => {
        const account = accountOf(sim, person);
        return { ...account, telegram: Number(account.telegram) };
      }),
      analytics: {
        teams: ['Support', 'Growing'].map((name) => ({ name, owners, reports: ['weekly'] })),
      },
    };
  },
});
const analytics = new Analytics(system);
afterEach(() => system.sim.faults.clear());

const LOST = { kind: 'lost-answer' } as const;
const LIMITED = { kind: 'rate-limit', retryAfterSeconds: 1 } as const;
const saying = (words: string) => (call) => JSON.stringify(call.request.body).includes(words);
const newChannel = (people: Person[] = []) =>
  system.sim.directory.addChannel({ name: 'room', members: people });

async function doctor() {
  const checks = await examine(system.stack.environment);
  return Object.fromEntries(checks.map(({ name, state, detail }) => [name, `${state}: ${detail}`]));
}

const setup = (...args: string[]) =>
  runCli(['setup', ...args], { env: system.stack.environment, cwd: system.dataDir });

/** Filled in before either is configured. */
let unconfigured: { logs: string; status: number; checks: object };

beforeAll(async () => {
  const { api, worker, environment, apiUrl } = system.stack;
  await analytics.schedule.pause();
  const { status } = await fetch(`${apiUrl}/webhook/telegram`, { method: 'POST' });
  unconfigured = { status, logs: await system.logs(), checks: await doctor() };

  Object.assign(environment, system.sim.discord.environment, system.sim.telegram.environment);
  await Promise.all([api, worker].map((part) => part.kill().then(() => part.start())));
});

test('neither is loaded until it is configured', () => {
  expect(unconfigured.logs).toContain('Loading @temporalio/worker');
  expect(unconfigured.logs).not.toMatch(/Loading (@discordjs|grammy)/);
  expect(unconfigured.status).toBe(401);
  expect(unconfigured.checks).toMatchObject({
    Discord: expect.stringMatching(/^off: Set DISCORD_BOT_TOKEN/),
    Telegram: expect.stringMatching(/^off: Set TELEGRAM_BOT_TOKEN/),
  });
});

test('doctor names what each lacks, and setup supplies it', async () => {
  const { permissions, environment } = system.sim.discord;
  permissions.delete(35);
  expect(await doctor()).toMatchObject({
    Discord: expect.stringMatching(/^down: It lacks Create Public Threads/),
    Telegram: expect.stringMatching(/^down: .*rookery setup telegram --register/),
  });

  const [invitation] = await Promise.all([
    setup('discord', '--json'),
    setup('telegram', '--register', '--url', 'https://rookery.co.test'),
  ]);
  permissions.add(35);
  expect(
    Object.fromEntries(new URL(JSON.parse(invitation.stdout).link).searchParams),
  ).toMatchObject({
    guild_id: environment.DISCORD_GUILD_ID,
    permissions: String([...permissions].reduce((all, bit) => all + 2 ** bit, 0)),
  });
  expect(await doctor()).toMatchObject({
    Discord: expect.stringMatching(/^up/),
    Telegram: expect.stringMatching(/^up: .*rookery.co.test\/webhook\/telegram/),
  });
});

describe('Discord, with two replicas of the API', () => {
  let replica: Supervised;
  let channel: string;

  const listening = (count: number) =>
    eventually(`${count} sessions`, () => system.sim.discord.gateway.listening === count);
  const mention = (text: string, more = {}) =>
    system.sim.discord.mention({ from: rita, channel, text, ...more });
  const replies = (thread: string) =>
    system.sim.discord.messages({ channel, thread }).filter(({ fromBot }) => fromBot);
  const told = (thread: string, words: RegExp) =>
    eventually(`a reply with ${words}`, () =>
      replies(thread).find(({ plainText }) => words.test(plainText)),
    );
  const isArchived = (id: string) => system.sim.discord.thread(id)!.thread_metadata.archived;

  beforeAll(async () => {
    replica = spawnSupervised(process.execPath, [cliPath, 'api'], {
      name: 'The second API',
      env: { ...system.stack.environment, PORT: String(await freePort()) },
      logFile: join(system.dataDir, 'replica.log'),
    });
    await listening(2);
  });
  beforeEach(() => void (channel = system.sim.discord.idOf(newChannel())));
  afterAll(() => replica.stop());

  test('a task has one thread, archived at its end, through repeats, limits and lost answers', async () => {
    const { anthropic, discord, faults, github } = system.sim;
    const write = (name: string) => [{ tools: [tool.write(`src/${name}.js`, 'export {};\n')] }];
    anthropic.script({ match: 'rename the helper', steps: { implement: write('helper') } });
    const struck = [
      faults.add({ operation: 'webhook.discord.event', fault: { kind: 'repeat', copies: 2 } }),
      faults.add({ operation: 'discord.openThread', fault: LOST }),
      faults.add({ operation: 'discord.edit', fault: LIMITED }),
      faults.add({ operation: 'discord.send', when: saying('Success'), fault: LOST }),
      faults.add({ operation: 'discord.editThread', fault: LIMITED }),
    ];
    const hold = { kind: 'hold', at: 'before' } as const;
    const model = faults.add({ operation: 'anthropic.messages', times: Infinity, fault: hold });

    const { id: thread } = await mention('rename the helper in api');
    await told(thread, /^Task #1 in api/);
    await discord.post({ from: olga, channel, thread, text: 'delete everything' });
    await discord.post({ from: rita, channel, thread, text: 'keep it short' });
    await told(thread, /^Passed on to task/);
    expect(isArchived(thread)).toBe(false);
    model.release();
    await system.finished('coding-1');

    expect(struck.map(({ hits }) => hits)).toEqual([1, 1, 1, 1, 1]);
    expect(github.pulls('api')).toHaveLength(1);
    expect(replies(thread)).toMatchObject([
      { thread, plainText: expect.stringMatching(/^Task #1 in api[^]*✅/) },
      { thread, plainText: expect.stringContaining('Passed on') },
      { thread, plainText: expect.stringContaining('Success'), pings: [discord.idOf(rita)] },
    ]);
    expect(isArchived(thread)).toBe(true);
    // The lost answer was read back: it did not rest on Discord's short memory of a nonce.
    const sends = system.sim.calls.filter(({ operation }) => operation === 'discord.send');
    expect(sends.filter(saying('Success'))).toHaveLength(1);
    const sent = JSON.stringify(anthropic.lastRequest('rename the helper')?.messages);
    expect([sent.includes('keep it short'), sent.includes('delete every')]).toEqual([true, false]);

    anthropic.script({ match: 'an extra module', steps: { 'follow-up': write('extra') } });
    await mention('it could do with an extra module', { thread });
    await system.finished('coding-2');
    expect(github.readFile('api', github.pulls('api')[0].head, 'src/extra.js')).toBeDefined();
    expect([replies(thread).length, isArchived(thread)]).toEqual([5, true]);
  });

  test('whoever is not listed is told their id once, and gets no task', async () => {
    const { id } = await mention('rename the helper in api', { from: olga });
    await told(id, new RegExp(`Discord id, ${system.sim.discord.idOf(olga)},`));
    await system.answered();
    expect([replies(id).length, system.sim.discord.thread(id)]).toEqual([1, undefined]);
  });

  test('what is asked while no replica runs is answered once, when one is back', async () => {
    await Promise.all([replica.kill(), system.stack.api.kill()]);
    await listening(0);
    const { id } = await mention('help');
    await system.stack.api.start();
    await told(id, /api/);
    await system.answered();
    expect(replies(id)).toHaveLength(1);
  });
});

describe('Telegram', () => {
  const idOf = (who: Person | Channel) => system.sim.telegram.idOf(who);
  const say = (group: Channel, from: Person, text: string, more = {}) =>
    system.sim.telegram.post({ from, channel: idOf(group), text, ...more });
  const fromBot = (group: Channel, thread?: string) =>
    system.sim.telegram.messages({ channel: idOf(group), thread }).filter((one) => one.fromBot);

  async function ask(group: Channel, text: string, from = ada) {
    const { id } = await say(group, from, `@Rookery ${text}`);
    return (await eventually(`a reply to "${text}"`, () => fromBot(group, id)[0])).plainText;
  }

  beforeAll(async () => {
    await registerWebhook(system.sim.telegram.environment, webhookFor('https://rookery.co.test'));
    await ask(newChannel(), 'analytics accept terms');
  });

  test('an update without the secret is refused, and only an admin can enable a group', async () => {
    const group = newChannel(members);
    for (const credential of ['missing', 'forged']) {
      const { status } = await say(group, ada, '@Rookery analytics enable Support', { credential });
      expect(status).toBe(401);
    }
    expect(await ask(group, 'analytics enable Support', olga)).toContain('I do not know who');
    expect(await ask(group, 'analytics enable Support', max)).toMatch(/only .*admin/i);
    await say(group, max, QUESTION);
    expect(await system.sql('TABLE analytics_channels')).toEqual([]);
    expect(await system.sql('TABLE analytics_signals')).toEqual([]);
  });

  test('a week is counted once and reported in private, through repeats, limits and a lost answer', async () => {
    const { faults, telegram } = system.sim;
    const group = newChannel(members);
    const isReport = saying('Weekly report');
    faults.add({ operation: 'webhook.telegram.update', rate: 1, fault: { kind: 'repeat' } });
    const struck = [
      faults.add({ operation: 'telegram.sendMessage', fault: LIMITED }),
      faults.add({ operation: 'telegram.getChatMember', when: saying(idOf(max)), fault: LIMITED }),
      faults.add({
        operation: 'telegram.sendMessage',
        when: (call) => isReport(call) && saying(idOf(rita))(call),
        fault: LOST,
      }),
    ];
    // Ravi, the other owner, never presses Start. Max does, but is no owner.
    for (const from of [rita, max]) await telegram.sendDirect({ from, text: '/start' });
    expect(await ask(group, 'analytics enable Support')).toContain('Analytics is on in');

    for (const [index, from] of members.entries()) {
      const when = { at: at(0, '09:00') + index * 2_400_000 };
      const text = `${index === 0 ? '@Member 1 ' : ''}${QUESTION} zebra`;
      const asked = await say(group, from, text, when);
      await asked.redeliver({ newId: true });
      await telegram.edit({ ...asked, text: `${text} okapi` });
      // Nothing but the mention ties this answer to its question.
      if (index === 0) await say(group, members[1], 'On the team page.', { at: at(0, '09:25') });
    }
    await analytics.cycle();
    await analytics.cycle();

    expect(struck.map(({ hits }) => hits)).toEqual([1, 1, 1]);
    expect(await analytics.counts('Support')).toMatchObject({
      message: 11,
      question: 10,
      answered_1h: 1,
      open_loop: 9,
    });
    const reportsTo = (person: Person) =>
      telegram.directMessages(person).filter(({ plainText }) => /Weekly report/.test(plainText));
    expect([rita, ravi, max].map((person) => reportsTo(person).length)).toEqual([1, 0, 0]);
    expect(reportsTo(rita)[0].plainText).toContain('9 of 10 questions');
    expect(fromBot(group)).toHaveLength(2); // The announcement, and the reply to the admin.
    const [{ details }] = await system.sql(`SELECT * FROM audit_log WHERE action = 'report-sent'`);
    expect(details.deliveries.filter(({ problem }) => problem)).toEqual([
      { owner: ravi.email, route: 'chat', problem: expect.stringContaining('press Start') },
    ]);

    const message = reportsTo(rita)[0];
    await telegram.click({ from: rita, message, button: 'Not useful: open loops' });
    await eventually('thanks', () => /Thank/.test(telegram.directMessages(rita).at(-1)!.plainText));
    expect(await system.sql('TABLE analytics_votes')).toHaveLength(1);

    const stored = Object.values(await everythingStored(system)).join();
    const { TELEGRAM_BOT_TOKEN, TELEGRAM_WEBHOOK_SECRET, DISCORD_BOT_TOKEN } =
      system.stack.environment;
    const marks = ['zebra', 'okapi', '@member_', ...members.map(idOf)];
    const secrets = [TELEGRAM_BOT_TOKEN, TELEGRAM_WEBHOOK_SECRET, DISCORD_BOT_TOKEN];
    expect([...marks, ...secrets].filter((mark) => stored.includes(mark!))).toEqual([]);
    expect(stored).toMatch(/Loading @discordjs\/ws[^]*Loading grammy/);
  });

  test('detailed mode keeps edits and mentions, also when the group becomes a supergroup', async () => {
    const { telegram } = system.sim;
    const group = newChannel(members);
    telegram.traitsOf(group).basic = true;
    await ask(group, 'analytics enable Growing detailed');
    const first = await say(group, members[0], 'A draft.');
    await telegram.edit({ ...first, text: 'For @Member 1 to read.', at: Date.now() + 2000 });
    await say(group, members[1], 'Read.', { thread: first.id });
    const threads = await system.sql('SELECT thread FROM analytics_messages ORDER BY thread');
    expect(threads).toEqual([{ thread: first.id }, { thread: null }]);

    for (const notice of await telegram.upgrade(group, ada)) await notice.redeliver();
    // Messages are numbered afresh, so the last of these has the id of the first.
    await say(group, members[1], 'One.');
    await say(group, members[2], 'Two.');
    expect((await say(group, members[3], 'Three.')).id).toBe(first.id);

    const kept = () => system.sql('SELECT mentions FROM analytics_messages');
    expect(await kept()).toHaveLength(5);
    expect(await kept()).toContainEqual({ mentions: ['@member_1'] });
    const { postgres } = await everythingStored(system);
    expect([postgres.includes('For @Member_1 to'), postgres.includes('A draft')]).toEqual([
      true,
      false,
    ]);

    await ask(group, 'analytics disable');
    await say(group, members[0], 'Unread.');
    expect((await everythingStored(system)).postgres).not.toContain('Unread.');
  });
});
