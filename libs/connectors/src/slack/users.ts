import type { webApi } from '@slack/bolt';
import type { Actor } from '@rookery/schemas';
import { isConnectorError } from '../errors';
import type { SlackApi } from './api';

/** Slack's own bot is not marked as one. */
export const SLACKBOT = 'USLACKBOT';

const PAGE_SIZE = 1000;
/** Up to this many people are asked for one by one, which spares a walk through the workspace. */
const FEW = 20;

export type SlackUser = Pick<
  NonNullable<webApi.UsersInfoResponse['user']>,
  'id' | 'team_id' | 'real_name' | 'deleted' | 'is_bot' | 'is_restricted' | 'is_ultra_restricted'
> & { profile?: { real_name?: string; display_name?: string; email?: string } };

export function nameOf({ profile, real_name }: SlackUser): string | undefined {
  return profile?.real_name || real_name || profile?.display_name || undefined;
}

export function isBot({ id, is_bot }: SlackUser): boolean {
  return Boolean(is_bot) || id === SLACKBOT;
}

/** The active people of our own workspace. */
export class SlackUsers {
  constructor(private readonly api: SlackApi) {}

  byId(id: string): Promise<Actor | undefined> {
    return this.#lookUp((slack) => slack.users.info({ user: id }));
  }

  byEmail(email: string): Promise<Actor | undefined> {
    return this.#lookUp((slack) => slack.users.lookupByEmail({ email }));
  }

  /** A channel lists only ids, so the rest comes from the workspace's list. */
  async inChannel(channel: string): Promise<Actor[]> {
    const { workspaceId } = await this.api.identity();
    const unknown = new Set<string>();
    const ids = this.#pages((slack, page) => slack.conversations.members({ channel, ...page }));
    for await (const { members = [] } of ids) for (const id of members) unknown.add(id);

    const people: (Actor | undefined)[] = [];
    if (unknown.size > FEW) {
      for await (const { members = [] } of this.#pages((slack, page) => slack.users.list(page))) {
        const ours = members.filter(({ id = '' }) => unknown.delete(id));
        people.push(...ours.map((user) => toActor(user, workspaceId)));
        if (unknown.size <= FEW) break;
      }
    }
    // If many are left after the whole list, they are of other workspaces.
    if (unknown.size <= FEW) {
      people.push(...(await Promise.all([...unknown].map((id) => this.byId(id)))));
    }
    return people.filter((person) => person !== undefined);
  }

  async *#pages<T extends webApi.WebAPICallResult>(
    request: (slack: webApi.WebClient, page: { cursor?: string; limit: number }) => Promise<T>,
  ): AsyncGenerator<T> {
    let cursor: string | undefined;
    do {
      const answer = await this.api.call((slack) => request(slack, { cursor, limit: PAGE_SIZE }));
      yield answer;
      cursor = answer.response_metadata?.next_cursor;
    } while (cursor);
  }

  async #lookUp(
    request: (slack: webApi.WebClient) => Promise<{ user?: SlackUser }>,
  ): Promise<Actor | undefined> {
    const { workspaceId } = await this.api.identity();
    const answer = await this.api.call(request).catch((error: unknown) => {
      if (!isConnectorError(error, 'permanent')) throw error;
    });
    return answer?.user && toActor(answer.user, workspaceId);
  }
}

function toActor(user: SlackUser, workspaceId: string): Actor | undefined {
  if (!user.id || user.team_id !== workspaceId || user.deleted || isBot(user)) return undefined;
  return {
    platform: 'slack',
    id: user.id,
    name: nameOf(user) ?? user.id,
    email: user.profile?.email?.toLowerCase(),
    guest: Boolean(user.is_restricted || user.is_ultra_restricted),
  };
}
