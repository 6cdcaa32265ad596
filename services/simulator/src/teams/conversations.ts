import { FreeNumbers, MessageStore } from '../core/message-store';
import { Refusal } from '../core/refusal';
import { withRevisions, type MessageQuery, type SeenMessage } from '../core/seen-message';
import type { World } from '../core/world';
import { cast, type Person } from '../directory/cast';
import { credentials } from '../environment';
import { readActivity, type MessageActivity } from './activity';

export interface StoredMessage {
  id: string;
  /** A channel, or a one-to-one conversation. */
  channel: string;
  thread?: string;
  from: { id: string; name: string };
  editedAt?: number;
  deleted?: boolean;
  activity: MessageActivity;
  earlier: MessageActivity[];
}

export interface TeamsMessage extends SeenMessage<MessageActivity> {
  id: string;
}

export const bot = { id: `28:${credentials.bot.id}`, name: String(cast.botName) };

export const GROUP_CHAT = '19:groupchat@thread.v2';

export const directConversationId = (person: Person): string => `a:${person.directoryId}`;

/** The messages of every Teams channel and chat. The bot connector and Graph both read them. */
export class Conversations {
  private readonly data: { lastId: number; messages: StoredMessage[] };
  private readonly store: MessageStore<StoredMessage>;
  private readonly freeIds = new FreeNumbers((channel, id) =>
    Boolean(this.store.find(channel, String(id))),
  );

  constructor(private readonly world: World) {
    this.data = world.state.section('teams', () => ({ lastId: 0, messages: [] }));
    this.store = new MessageStore(this.data.messages, ({ id }) => id);
  }

  /** Reads a conversation id, whose `;messageid=` suffix picks a thread. */
  locate(conversationId = ''): MessageQuery {
    const [channel = '', thread] = conversationId.split(';messageid=');
    const { directory } = this.world;
    const exists =
      channel === GROUP_CHAT ||
      directory.teamOfChannel(channel) ||
      directory.accounts.some((account) => directConversationId(account) === channel);
    const root = thread ? this.store.find(channel, thread) : undefined;
    if (!exists || (thread && (!root || root.thread))) {
      throw new Refusal(404, 'ConversationNotFound', `No conversation ${conversationId}.`);
    }
    return { channel, thread };
  }

  /** Teams ids are the time of posting, in milliseconds. */
  nextId(): string {
    this.data.lastId = Math.max(this.data.lastId + 1, Date.now());
    return String(this.data.lastId);
  }

  post(
    place: MessageQuery,
    from: StoredMessage['from'],
    activity: MessageActivity,
    at = Number(this.nextId()),
  ): StoredMessage {
    const id = String(this.freeIds.from(place.channel, Math.round(at)));
    const message = { ...place, id, from, activity, earlier: [] };
    this.store.add(message);
    this.world.state.saveSoon();
    return message;
  }

  edit(message: StoredMessage, activity: MessageActivity, at = Date.now()): void {
    message.earlier.push(message.activity);
    message.activity = activity;
    message.editedAt = at;
    this.world.state.saveSoon();
  }

  delete(message: StoredMessage): void {
    message.deleted = true;
    this.world.state.saveSoon();
  }

  find(channel: string, id: string): StoredMessage | undefined {
    const message = this.store.find(channel, id);
    return message?.deleted ? undefined : message;
  }

  list(query: MessageQuery): StoredMessage[] {
    return this.store.list(query);
  }

  see(query: MessageQuery): TeamsMessage[] {
    return this.list(query).map(({ id, channel, thread, from, activity, earlier }) => ({
      id,
      channel,
      thread,
      fromBot: from.id === bot.id,
      author: from.name,
      postedAt: Number(id),
      ...withRevisions(activity, earlier, readActivity),
    }));
  }
}

export function conversationIdOf(
  message: Pick<StoredMessage, 'id' | 'channel' | 'thread'>,
): string {
  const { id, channel, thread = id } = message;
  return channel.endsWith('@thread.tacv2') ? `${channel};messageid=${thread}` : channel;
}
