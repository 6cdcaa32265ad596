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
  activity: MessageActivity;
  earlier: MessageActivity[];
}

export interface TeamsMessage extends SeenMessage<MessageActivity> {
  id: string;
}

export const bot = { id: `28:${credentials.bot.id}`, name: String(cast.botName) };

export const directConversationId = (person: Person): string => `a:${person.directoryId}`;

/** The messages of every Teams channel and chat. The bot connector and Graph both read them. */
export class Conversations {
  private readonly data: { lastId: number; messages: StoredMessage[] };

  constructor(private readonly world: World) {
    this.data = world.state.section('teams', () => ({ lastId: 0, messages: [] }));
  }

  /** Reads a conversation id, whose `;messageid=` suffix picks a thread. */
  locate(conversationId = ''): MessageQuery {
    const [channel = '', thread] = conversationId.split(';messageid=');
    const { directory } = this.world;
    const exists =
      directory.teamOfChannel(channel) ??
      directory.accounts.some((account) => directConversationId(account) === channel);
    if (!exists || (thread && this.list({ channel, thread }).length === 0)) {
      throw new Refusal(404, 'ConversationNotFound', `No conversation ${conversationId}.`);
    }
    return { channel, thread };
  }

  /** Teams ids are the time of posting, in milliseconds. */
  nextId(): string {
    this.data.lastId = Math.max(this.data.lastId + 1, Date.now());
    return String(this.data.lastId);
  }

  post(place: MessageQuery, from: StoredMessage['from'], activity: MessageActivity): StoredMessage {
    const message = { ...place, id: this.nextId(), from, activity, earlier: [] };
    this.data.messages.push(message);
    this.world.state.save();
    return message;
  }

  list({ channel, thread }: MessageQuery): StoredMessage[] {
    return this.data.messages.filter(
      (message) =>
        message.channel === channel && (!thread || thread === (message.thread ?? message.id)),
    );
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
  return channel.startsWith('19:') ? `${channel};messageid=${thread}` : channel;
}
