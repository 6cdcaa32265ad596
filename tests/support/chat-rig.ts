import { eventually } from '@rookery/cli/stack';
import type { ReadablePlatform, Received, WebhookReceiver } from '@rookery/connectors/chat';
import { DiscordApi, DiscordChat, DiscordListener } from '@rookery/connectors/discord';
import { ChannelMessages, Directory, GraphApi } from '@rookery/connectors/graph';
import {
  SlackApi,
  SlackChat,
  SlackEventsReceiver,
  SlackInteractionsReceiver,
} from '@rookery/connectors/slack';
import { TeamsApi, TeamsBotReceiver, TeamsChat } from '@rookery/connectors/teams';
import {
  registerWebhook,
  TelegramApi,
  TelegramChat,
  TelegramReceiver,
  webhookFor,
} from '@rookery/connectors/telegram';
import {
  type Account,
  graphEnvironment,
  type Mention,
  type Place,
  type Platform,
  slackEnvironment,
  teamsBotEnvironment,
} from '@rookery/schemas';
import {
  cast,
  type Channel,
  type Person,
  type Simulator,
  type SimulatorOptions,
  startSimulator,
} from '@rookery/simulator';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';

export type ChatPlatformName = Exclude<Platform, 'console'>;
export type ChatRig = Awaited<ReturnType<typeof startChatRig>>;

/** One platform's connector and receivers, wired to a simulator with nothing else between them. */
export async function startChatRig(platform: ChatPlatformName, options?: SimulatorOptions) {
  const sim = await startSimulator(options);
  const slack = slackEnvironment.parse(sim.environment.slack);
  const teams = teamsBotEnvironment.parse(sim.environment.teams);
  const graph = new GraphApi(graphEnvironment.parse(sim.environment.graph));
  const api = new SlackApi(slack);
  const telegram = new TelegramApi(sim.telegram.environment);
  const accounts = Object.values(cast.people)
    .filter((person) => person !== cast.people.olga)
    .map((person) => accountOf(sim, person));
  const chats = {
    discord: new DiscordChat(new DiscordApi(sim.discord.environment), accounts),
    telegram: new TelegramChat(telegram, accounts, 'UTC'),
    slack: new SlackChat(api, 'UTC'),
    teams: new TeamsChat(
      new TeamsApi(teams),
      'UTC',
      new ChannelMessages(graph),
      new Directory(graph),
    ),
  };
  const receivers: Record<string, WebhookReceiver> = {
    '/api/slack/events': new SlackEventsReceiver(api, slack.SLACK_SIGNING_SECRET),
    '/api/slack/interactions': new SlackInteractionsReceiver(
      api,
      chats.slack,
      slack.SLACK_SIGNING_SECRET,
    ),
    '/api/messages': new TeamsBotReceiver(teams),
    '/webhook/telegram': new TelegramReceiver(
      telegram,
      sim.telegram.environment.TELEGRAM_WEBHOOK_SECRET,
    ),
  };

  let last: Received | undefined;
  const server = createServer(async (request, response) => {
    const delivery = { headers: request.headers, body: await buffer(request) };
    try {
      last = await receivers[request.url!]!.receive(delivery);
      response.end(JSON.stringify(last.response));
    } catch (error) {
      response.writeHead(500).end(String(error));
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  sim.connect({ apiUrl: `http://127.0.0.1:${(server.address() as AddressInfo).port}` });

  if (platform === 'telegram')
    await registerWebhook(sim.telegram.environment, webhookFor('https://rookery.co.test'));
  const gateway = platform === 'discord' ? await listenToGateway(sim) : undefined;

  const client = sim[platform];
  const idOf = (who: Person | Channel) =>
    'idOf' in client ? client.idOf(who) : platform === 'slack' ? who.slackId : who.teamsId;
  return {
    sim,
    chat: chats[platform] as ReadablePlatform,
    client,
    idOf,
    /** A colleague, who is also listed under `accounts`. */
    newPerson(name: string, more = {}) {
      const email = `${name.replace(' ', '.')}@Co.test`;
      const person = sim.directory.addPerson({ name, email, ...more });
      accounts.push(accountOf(sim, person));
      return person;
    },
    placeOf: (channel: Channel): Place => ({
      platform,
      channel: idOf(channel),
      ...(platform === 'teams' && {
        team: channel.team.teamsTeamId,
        serviceUrl: sim.environment.teams.TEAMS_SERVICE_URL,
      }),
    }),
    /** What the receiver made of a delivery. */
    async heard(delivery: Promise<{ status: number; body: unknown }>): Promise<Received> {
      const { status, body } = await delivery;
      if (status !== 200) throw new Error(`The receiver failed: ${String(body)}`);
      return gateway ? gateway.heard() : last!;
    },
    /** Presses a button on the person's first private message. */
    press: (from: Person, button: string) =>
      client.click({ from, button, message: client.directMessages(from)[0]! }),
    whispersTo: (person: Person) =>
      platform === 'slack' ? sim.slack.ephemerals(person) : client.directMessages(person),
    async close() {
      await gateway?.stop();
      await Promise.all([sim.close(), once(server.close(), 'close')]);
    },
  };
}

export function accountOf(sim: Simulator, person: Person): Account {
  return {
    name: person.name,
    email: person.email.toLowerCase(),
    discord: sim.discord.idOf(person),
    telegram: sim.telegram.idOf(person),
  };
}

export const unlogged = { info: () => undefined, warn: () => undefined };

/** Hears the gateway alone: its mark is in the future, so history gives nothing. */
async function listenToGateway(sim: Simulator) {
  const taken: Mention[] = [];
  const mailbox = {
    take: async (mention: Mention) => void taken.push(mention),
    caughtUpTo: async () => Date.now() + 3_600_000,
    advanceTo: async () => undefined,
  };
  const listener = new DiscordListener(sim.discord.environment, mailbox, unlogged);
  await eventually('the gateway', () => sim.discord.gateway.listening);
  const channel = sim.discord.idOf(sim.directory.addChannel({ name: 'aside', members: [] }));
  return {
    stop: () => listener.stop(),
    /** Messages are taken in order, so one more shows what came of the last. */
    async heard(): Promise<Received> {
      await sim.discord.mention({ from: cast.people.rita, channel, text: 'over' });
      await eventually('the last message', () => taken.at(-1)?.place.channel === channel);
      const event = taken.splice(0).at(-2);
      return event ? { event } : {};
    },
  };
}

/** Gives each test a channel of its own, with Rita and Ravi in it. */
export function useChatRig(
  platform: ChatPlatformName,
  ready: (rig: ChatRig, room: Channel) => void,
) {
  let rig: ChatRig;
  beforeAll(async () => {
    rig = await startChatRig(platform);
  });
  beforeEach(() => {
    const { rita, ravi } = cast.people;
    ready(rig, rig.sim.directory.addChannel({ name: 'releases', members: [rita, ravi] }));
  });
  afterEach(() => rig.sim.faults.clear());
  afterAll(() => rig.close());
}
