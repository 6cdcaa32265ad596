import type { webApi } from '@slack/bolt';
import type { Actor, ChatMessage, MessageBody, MessageRef, Place, Sender } from '@rookery/schemas';
import { type ChatPlatform, CLOCK_SKEW_MS, type Outgoing } from '../chat';
import { ConnectorError, ifRefused, isConnectorError } from '../errors';
import type { SlackApi } from './api';
import { renderForSlack } from './blocks';

const EVENT_TYPE = 'rookery_message';
const VERBATIM = { parse: 'none', link_names: false } as const;
const MAX_PAGES = 10;

type PostedMessage = Partial<
  Record<'ts' | 'user' | 'text' | 'bot_id', string> & { metadata: { event_payload?: unknown } }
>;

export class SlackChat implements ChatPlatform {
  constructor(
    private readonly api: SlackApi,
    private readonly timezone: string,
  ) {}

  async post({ place, message, key }: Outgoing): Promise<MessageRef> {
    const { ts } = await this.api.call((slack) =>
      slack.chat.postMessage({
        channel: place.channel,
        thread_ts: place.thread,
        metadata: { event_type: EVENT_TYPE, event_payload: { key } },
        unfurl_links: false,
        mrkdwn: false,
        ...VERBATIM,
        ...renderForSlack(message, this.timezone),
      }),
    );
    if (!ts) throw new ConnectorError('uncertain', 'Slack gave no id for the message.');
    return { place, id: ts };
  }

  async findPosted(
    { place, key }: Outgoing,
    sentAt: Date,
  ): Promise<MessageRef | 'absent' | 'unknown'> {
    const { botId } = await this.api.identity();
    const read = await this.#read(place, sentAt.getTime() - CLOCK_SKEW_MS).catch(
      ifRefused(undefined),
    );
    // Anyone can copy our metadata; only we can post under our bot id.
    const found = read?.messages.find(
      ({ bot_id, metadata }) =>
        bot_id === botId && (metadata?.event_payload as { key?: string } | undefined)?.key === key,
    );
    if (found?.ts) return { place, id: found.ts };
    return read?.complete ? 'absent' : 'unknown';
  }

  async readThread(place: Place, limit: number): Promise<{ author: string; body: MessageBody }[]> {
    const { userId: botId, botId: ownId } = await this.api.identity();
    const read = await this.#read(place, 0).catch(ifRefused(undefined));
    return (read?.messages ?? [])
      .filter(({ bot_id }) => bot_id !== ownId)
      .slice(-limit)
      .map(({ user = 'an app', text = '' }) => ({
        author: user,
        body: { platform: 'slack', text, botId },
      }));
  }

  async update({ place, id }: MessageRef, message: ChatMessage): Promise<void> {
    await this.api.call((slack) =>
      slack.chat.update({
        channel: place.channel,
        ts: id,
        ...VERBATIM,
        ...renderForSlack(message, this.timezone),
      }),
    );
  }

  async whisper(place: Place, personId: string, message: ChatMessage): Promise<void> {
    await this.api.call((slack) =>
      slack.chat.postEphemeral({
        channel: place.channel,
        thread_ts: place.thread,
        user: personId,
        ...VERBATIM,
        ...renderForSlack(message, this.timezone),
      }),
    );
  }

  identify(_place: Place, { id }: Sender): Promise<Actor | undefined> {
    return this.#colleague((slack) => slack.users.info({ user: id }));
  }

  findByEmail(_place: Place, email: string): Promise<Actor | undefined> {
    return this.#colleague((slack) => slack.users.lookupByEmail({ email }));
  }

  async groupMembers(groupId: string): Promise<string[]> {
    const { users } = await this.api.call((slack) =>
      slack.usergroups.users.list({ usergroup: groupId }),
    );
    return users ?? [];
  }

  async #read(
    { channel, thread }: Place,
    sinceMs: number,
  ): Promise<{ messages: PostedMessage[]; complete: boolean }> {
    const messages: PostedMessage[] = [];
    const oldest = (sinceMs / 1000).toFixed(6);
    let cursor: string | undefined;
    for (let page = 0; page < MAX_PAGES; page++) {
      const query = { channel, oldest, cursor, limit: 500, include_all_metadata: true };
      const answer = await this.api.call((slack) =>
        thread
          ? slack.conversations.replies({ ...query, ts: thread })
          : slack.conversations.history(query),
      );
      messages.push(...(answer.messages ?? []));
      cursor = answer.response_metadata?.next_cursor;
      if (!cursor) break;
    }
    return { messages, complete: !cursor };
  }

  async #colleague(
    lookUp: (slack: webApi.WebClient) => Promise<Pick<webApi.UsersInfoResponse, 'user'>>,
  ): Promise<Actor | undefined> {
    const { workspaceId } = await this.api.identity();
    const answer = await this.api.call(lookUp).catch((error: unknown) => {
      if (!isConnectorError(error, 'permanent')) throw error;
    });
    const user = answer?.user;
    if (!user?.id || user.team_id !== workspaceId || user.deleted || user.is_bot) return undefined;
    return {
      platform: 'slack',
      id: user.id,
      name: user.profile?.real_name || user.real_name || user.profile?.display_name || user.id,
      email: user.profile?.email?.toLowerCase(),
      guest: Boolean(user.is_restricted || user.is_ultra_restricted),
    };
  }
}
