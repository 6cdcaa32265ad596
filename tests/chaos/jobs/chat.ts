import type { Call, Person, Simulator, Team } from '@rookery/simulator';
import type { Courier } from '../courier';

export const PLATFORMS = ['slack', 'teams'] as const;

export interface Place {
  platform: (typeof PLATFORMS)[number];
  team: Team;
  channel: string;
}

/** Slack also sends a mention as a plain message, and may give any event a new id. */
const SLACK_DISGUISES = [{ newId: true }, { as: 'message' }];

export function generalChannel(platform: Place['platform'], team: Team): Place {
  return { platform, team, channel: platform === 'slack' ? team.slackChannel : team.teamsChannel };
}

/** Returns the thread in which Rookery will answer. */
export async function mention(
  { slack, teams }: Simulator,
  courier: Courier,
  { platform, team, channel }: Place,
  from: Person,
  text: string,
): Promise<string> {
  const sentAt = Date.now();
  const thread =
    platform === 'slack'
      ? (await courier.deliver(slack.mention({ from, channel, text }), SLACK_DISGUISES)).ts
      : (await courier.deliver(teams.mention({ from, team, channel, text }))).id;
  courier.depot.emit('message', sentAt);
  return thread;
}

/** The thread that a post goes to, on either platform. */
export function threadOf({ request: { body, params } }: Call): string {
  return String(body.thread_ts ?? params.conversation?.split(';messageid=')[1]);
}

export interface Said {
  thread?: string;
  plainText: string;
  buttons: string[];
}

/** All that Rookery has said. Each conversation is read once, so make a new one to look again. */
export class Transcript {
  readonly #read = new Map<string, Said[]>();

  constructor(private readonly simulator: Simulator) {}

  in({ platform, channel }: Place): Said[] {
    return this.#once(channel, () => this.simulator[platform].messages({ channel }));
  }

  replies(place: Place, thread: string | undefined): string[] {
    return this.in(place)
      .filter((said) => thread !== undefined && said.thread === thread)
      .map(({ plainText }) => plainText);
  }

  privatelyTo(person: Person): Said[] {
    const { slack, teams } = this.simulator;
    return this.#once(person.email, () => [
      ...slack.ephemerals(person),
      ...slack.directMessages(person),
      ...teams.directMessages(person),
    ]);
  }

  #once(key: string, read: () => (Said & { fromBot: boolean })[]): Said[] {
    if (!this.#read.has(key))
      this.#read.set(
        key,
        read().filter(({ fromBot }) => fromBot),
      );
    return this.#read.get(key)!;
  }
}

/** Whether a call writes to this person alone. */
export function isPrivateTo({ request: { body, params } }: Call, person: Person): boolean {
  return (
    body.user === person.slackId ||
    body.channel === `D${person.slackId.slice(1)}` ||
    params.conversation === `a:${person.directoryId}`
  );
}
