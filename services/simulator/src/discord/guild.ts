import { Refusal } from '../core/refusal';
import type { World } from '../core/world';
import type { Channel, Person } from '../directory/cast';
import { isBot, rookeryBot } from '../directory/directory';

export const GUILD_ID = '900000000000000001';
const EPOCH_MS = Date.UTC(2015, 0, 1);

/** Too large for a JavaScript number, as real ids are. */
export function idOf({ slackId }: Person | Channel): string {
  return (slackId.startsWith('U') ? '1' : '2') + slackId.replace(/\D/g, '').padStart(17, '0');
}

export const BOT_ID = idOf(rookeryBot);
export const BOT_TOKEN = `${Buffer.from(BOT_ID).toString('base64url')}.simulated.discord-token`;

export interface User {
  id: string;
  username: string;
  global_name: string;
  bot?: true;
}

export function userOf(person: Person): User {
  const username = person.name.toLowerCase().replace(/\W+/g, '_');
  return {
    id: idOf(person),
    username,
    global_name: person.name,
    ...(isBot(person) && { bot: true }),
  };
}

export interface Message {
  id: string;
  /** 0 is ordinary, 19 a reply, and 21 a thread's pointer to what it was opened from. */
  type: 0 | 19 | 21;
  channel_id: string;
  author: User;
  content: string;
  mentions: User[];
  mention_everyone: boolean;
  referenced_message?: Message;
  nonce?: string;
}

export interface Thread {
  id: string;
  type: 11;
  name: string;
  parent_id: string;
  owner_id: string;
  thread_metadata: { archived: boolean; archive_timestamp: string };
}

type AnyChannel = Thread | { id: string; type: 0 | 1 };

export const timeOf = (id: string): number => Number(BigInt(id) >> 22n) + EPOCH_MS;

/** One server, whose text channels are the directory's. The bot may see only the public ones. */
export class Guild {
  /** Whether the application has the privileged Message Content intent. */
  messageContent = true;
  private readonly data: {
    messages: Message[];
    earlier: Record<string, Message[]>;
    threads: Thread[];
    directs: string[];
  };

  constructor(private readonly world: World) {
    this.data = world.state.section('discord', () => ({
      messages: [],
      earlier: {},
      threads: [],
      directs: [],
    }));
  }

  get threads(): readonly Thread[] {
    return this.data.threads;
  }

  get channels(): AnyChannel[] {
    return this.world.directory.channels.map((channel) => ({ id: idOf(channel), type: 0 }));
  }

  get people(): readonly Person[] {
    return [rookeryBot, ...this.world.directory.accounts];
  }

  /** As the bot asks for it. */
  channel(id = ''): AnyChannel {
    if (this.isHidden(id)) throw new Refusal(403, '50001', 'Missing Access');
    if (this.data.directs.includes(id)) return { id, type: 1 };
    const found = [...this.channels, ...this.threads].find((each) => each.id === id);
    if (!found) throw new Refusal(404, '10003', 'Unknown Channel');
    return found;
  }

  isHidden(id: string): boolean {
    return this.world.directory.channels.some((one) => idOf(one) === id && one.kind !== 'public');
  }

  thread(id?: string): Thread | undefined {
    return this.threads.find((thread) => thread.id === id);
  }

  directWith(userId: string): string {
    const id = `3${userId.slice(1)}`;
    if (!this.data.directs.includes(id)) this.data.directs.push(id);
    return id;
  }

  /** Oldest first. */
  messagesIn(channel: string): Message[] {
    return this.data.messages.filter(({ channel_id }) => channel_id === channel);
  }

  message(channel: string, id?: string): Message {
    const found = this.messagesIn(channel).find((each) => each.id === id);
    if (!found) throw new Refusal(404, '10008', 'Unknown Message');
    return found;
  }

  earlierVersionsOf({ id }: Message): Message[] {
    return this.data.earlier[id] ?? [];
  }

  /** A post opens an archived thread again. */
  add(details: Omit<Message, 'id'>): Message {
    const [now, last] = [BigInt(Date.now() - EPOCH_MS) << 22n, this.data.messages.at(-1)?.id ?? 0];
    const message = { id: String(now > BigInt(last) ? now : BigInt(last) + 1n), ...details };
    this.data.messages.push(message);
    const thread = this.thread(message.channel_id);
    if (thread) thread.thread_metadata.archived = false;
    this.world.state.saveSoon();
    return message;
  }

  edit(message: Message, changes: Partial<Message>): Message {
    if (this.thread(message.channel_id)?.thread_metadata.archived)
      throw new Refusal(400, '50083', 'Thread is archived');
    (this.data.earlier[message.id] ??= []).push({ ...message });
    return Object.assign(message, changes);
  }

  delete(channel: string, id: string): void {
    this.data.messages.splice(this.data.messages.indexOf(this.message(channel, id)), 1);
  }

  /** It takes the id of the message. */
  openThread(from: Message, name: string, owner: Person): Thread {
    if (this.thread(from.id))
      throw new Refusal(400, '160004', 'A thread has already been created for this message');
    if (this.thread(from.channel_id))
      throw new Refusal(400, '50024', 'Cannot execute action on this channel type');
    const thread: Thread = {
      id: from.id,
      type: 11,
      name,
      parent_id: from.channel_id,
      owner_id: idOf(owner),
      thread_metadata: { archived: false, archive_timestamp: new Date().toISOString() },
    };
    this.data.threads.push(thread);
    const pointer = { type: 21, channel_id: thread.id, referenced_message: from } as const;
    this.add({ ...pointer, author: userOf(owner), ...this.parse('') });
    return thread;
  }

  /** With no `allowed`, all whom the words name are notified. */
  parse(
    content: string,
    allowed: { parse?: string[]; users?: string[] } = { parse: ['users', 'everyone'] },
  ): Pick<Message, 'content' | 'mentions' | 'mention_everyone'> {
    const { parse = [], users = [] } = allowed;
    const mentions = this.people
      .map(userOf)
      .filter(({ id }) => content.includes(`<@${id}>`))
      .filter(({ id }) => parse.includes('users') || users.includes(id));
    const mention_everyone = parse.includes('everyone') && /@(everyone|here)/.test(content);
    return { content, mentions, mention_everyone };
  }

  /** Without the intent, words are blank unless they are from the bot or to it. */
  forBot(message: Message, mayRead = this.messageContent): Message {
    const concernsBot = [message.author, ...message.mentions].some(({ id }) => id === BOT_ID);
    const { referenced_message: referenced } = message;
    return {
      ...message,
      content: mayRead || concernsBot ? message.content : '',
      referenced_message: referenced && this.forBot(referenced, mayRead),
    };
  }
}
