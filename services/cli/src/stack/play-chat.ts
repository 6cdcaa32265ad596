import type { Channel, MadeUpMessage, Person, Simulator } from '@rookery/simulator';
import { eventually } from './eventually';

/** A simulated channel, on one of its two platforms. */
export interface Room {
  platform: 'slack' | 'teams';
  channel: Channel;
}

export function idOf({ platform, channel }: Room): string {
  return platform === 'slack' ? channel.slackId : channel.teamsId;
}

/** Mentions Rookery, and returns its reply. */
export async function ask(
  simulator: Simulator,
  room: Room,
  from: Person,
  text: string,
): Promise<string> {
  const channel = idOf(room);
  const thread =
    room.platform === 'slack'
      ? (await simulator.slack.mention({ from, channel, text })).ts
      : (await simulator.teams.mention({ from, team: room.channel.team, channel, text })).id;
  const reply = await eventually(`a reply to "${text}"`, () =>
    simulator[room.platform].messages({ channel, thread }).find(({ fromBot }) => fromBot),
  );
  return reply.plainText;
}

/** Sends each message through the webhook, dated as it says. Authors are named by their full names. */
export async function playChat(
  simulator: Simulator,
  room: Room,
  people: readonly Person[],
  messages: MadeUpMessage[],
): Promise<void> {
  const ids = new Map<string | undefined, string>();
  for (const { id, author, text, time, thread } of messages) {
    const from = people.find(({ name }) => name === author);
    if (!from) throw new Error(`Nobody is called ${author}.`);
    const post = { from, channel: idOf(room), text, thread: ids.get(thread), at: Date.parse(time) };
    const posted = await simulator[room.platform].post(post);
    if (posted.status !== 200) throw new Error(`The webhook answered ${posted.status}.`);
    ids.set(id, posted.id);
  }
}
