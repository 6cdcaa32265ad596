import type { Actor, ChatMessage, MessageBody, MessageRef, Place, Sender } from '@rookery/schemas';
import {
  type ChannelDescription,
  CLOCK_SKEW_MS,
  type Outgoing,
  type ReadablePlatform,
  safeToRepeat,
} from '../chat';
import { ConnectorError, ifRefused } from '../errors';
import type { SlackApi } from './api';
import { renderForSlack } from './blocks';
import { SlackUsers } from './users';

const EVENT_TYPE = 'rookery_message';
const VERBATIM = { parse: 'none', link_names: false } as const;
const MAX_PAGES = 10;

type PostedMessage = Partial<
  Record<'ts' | 'user' | 'text' | 'bot_id', string> & { metadata: { event_payload?: unknown } }
>;

export class SlackChat implements ReadablePlatform {
  readonly #users: SlackUsers;

  constructor(
    private readonly api: SlackApi,
    private readonly timezone: string,
  ) {
    this.#users = new SlackUsers(api);
  }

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
    if (isDirect(place)) return 'unknown';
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
    if (isDirect(place)) return [];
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
    return this.#users.byId(id);
  }

  findByEmail(_place: Place, email: string): Promise<Actor | undefined> {
    return this.#users.byEmail(email);
  }

  listMembers({ channel }: Place): Promise<Actor[]> {
    return this.#users.inChannel(channel);
  }

  async describeChannel(place: Place): Promise<ChannelDescription> {
    if (isDirect(place)) return { name: '', isPublic: false };
    const { channel = {} } = await this.api.call((slack) =>
      slack.conversations.info({ channel: place.channel }),
    );
    const closed = channel.is_private || channel.is_ext_shared || channel.is_pending_ext_shared;
    return { name: channel.name ?? '', isPublic: Boolean(channel.is_channel) && !closed };
  }

  async directPlace(_from: Place, personId: string): Promise<Place> {
    const { channel } = await this.api
      .call((slack) => slack.conversations.open({ users: personId }))
      .catch(safeToRepeat);
    if (!channel?.id) throw new ConnectorError('retry', 'Slack gave no id for the conversation.');
    return { platform: 'slack', channel: channel.id };
  }

  async linkTo({ place, id }: MessageRef): Promise<string> {
    const { permalink } = await this.api.call((slack) =>
      slack.chat.getPermalink({ channel: place.channel, message_ts: id }),
    );
    if (!permalink) throw new ConnectorError('retry', 'Slack gave no link to the message.');
    return permalink;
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
}

/** Rookery has no scope to read these, and wants none. */
function isDirect({ channel }: Place): boolean {
  return channel.startsWith('D');
}
