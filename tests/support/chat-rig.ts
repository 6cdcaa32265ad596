import type { ChatPlatform, Received, WebhookReceiver } from '@rookery/connectors/chat';
import { ChannelMessages, Directory, GraphApi } from '@rookery/connectors/graph';
import {
  SlackApi,
  SlackChat,
  SlackEventsReceiver,
  SlackInteractionsReceiver,
} from '@rookery/connectors/slack';
import { TeamsApi, TeamsBotReceiver, TeamsChat } from '@rookery/connectors/teams';
import {
  graphEnvironment,
  type Place,
  type Platform,
  slackEnvironment,
  teamsBotEnvironment,
} from '@rookery/schemas';
import {
  type Channel,
  type Person,
  type SimulatorOptions,
  startSimulator,
} from '@rookery/simulator';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';

export type ChatRig = Awaited<ReturnType<typeof startChatRig>>;

/** One platform's connector and receivers, wired to a simulator with nothing else between them. */
export async function startChatRig(platform: Platform, options?: SimulatorOptions) {
  const sim = await startSimulator(options);
  const slack = slackEnvironment.parse(sim.environment.slack);
  const teams = teamsBotEnvironment.parse(sim.environment.teams);
  const graph = new GraphApi(graphEnvironment.parse(sim.environment.graph));
  const api = new SlackApi(slack);
  const chats = {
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

  const inSlack = platform === 'slack';
  const idOf = ({ slackId, teamsId }: Person | Channel) => (inSlack ? slackId : teamsId);
  return {
    sim,
    chat: chats[platform] as ChatPlatform,
    client: sim[platform],
    idOf,
    placeOf: (channel: Channel): Place => ({
      platform,
      channel: idOf(channel),
      ...(!inSlack && {
        team: channel.team.teamsTeamId,
        serviceUrl: sim.environment.teams.TEAMS_SERVICE_URL,
      }),
    }),
    /** What the receiver made of a delivery. */
    async heard(delivery: Promise<{ status: number; body: unknown }>): Promise<Received> {
      const { status, body } = await delivery;
      if (status !== 200) throw new Error(`The receiver failed: ${String(body)}`);
      return last!;
    },
    /** Presses a button on the person's first private message. */
    press: (from: Person, button: string) =>
      inSlack
        ? sim.slack.click({ from, button, message: sim.slack.directMessages(from)[0]! })
        : sim.teams.click({ from, button, message: sim.teams.directMessages(from)[0]! }),
    whispersTo: (person: Person) =>
      inSlack ? sim.slack.ephemerals(person) : sim.teams.directMessages(person),
    close: () => Promise.all([sim.close(), once(server.close(), 'close')]),
  };
}
