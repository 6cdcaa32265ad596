import { Refusal } from '../core/refusal';
import type { World } from '../core/world';
import { cast, type Channel, type Person } from '../directory/cast';
import { isBot, rookeryBot } from '../directory/directory';

const serialOf = ({ slackId }: Person | Channel): number => Number(slackId.replace(/\D/g, ''));

export interface User {
  id: number;
  is_bot: boolean;
  first_name: string;
  username?: string;
}

/** Ids need more than 32 bits. Dee has no username. */
export function userOf(person: Person): User {
  const is_bot = isBot(person);
  const username = person.name.replace(/\W+/g, '_') + (is_bot ? '_bot' : '');
  return {
    id: 5e9 + serialOf(person),
    is_bot,
    first_name: person.name,
    ...(person.slackId !== cast.people.dee.slackId && { username }),
  };
}

export const BOT = userOf(rookeryBot);
export const BOT_TOKEN = `${BOT.id}:simulated-telegram-token`;

export interface Chat {
  id: number;
  type: 'private' | 'group' | 'supergroup';
  title?: string;
}

export interface Message {
  message_id: number;
  date: number;
  chat: Chat;
  from: User;
  edit_date?: number;
  text?: string;
  entities?: { type: string; offset: number; length: number; url?: string; user?: User }[];
  message_thread_id?: number;
  reply_to_message?: Message;
  reply_markup?: { inline_keyboard: { text: string; callback_data: string }[][] };
}

export interface GroupTraits {
  /** Not yet a supergroup. */
  basic?: boolean;
  /** The bot is an admin otherwise. */
  botIsPlainMember?: boolean;
}

export class Migrated extends Refusal {
  constructor(readonly to: number) {
    super(400, 'Bad Request', 'group chat was upgraded to a supergroup chat');
  }
}

export const badRequest = (why: string): Refusal => new Refusal(400, 'Bad Request', why);

/** Each of the directory's channels is a group. A private chat exists once its person has written. */
export class Chats {
  private readonly data: {
    messages: Record<number, Message[]>;
    earlier: Record<string, Message[]>;
    traits: Record<string, GroupTraits>;
  };

  constructor(private readonly world: World) {
    this.data = world.state.section('telegram', () => ({ messages: {}, earlier: {}, traits: {} }));
  }

  traitsOf({ slackId }: Channel): GroupTraits {
    return (this.data.traits[slackId] ??= {});
  }

  group(channel: Channel): Chat {
    return this.traitsOf(channel).basic
      ? { id: -serialOf(channel), type: 'group', title: channel.name }
      : { id: -1e12 - serialOf(channel), type: 'supergroup', title: channel.name };
  }

  channelAt(id: number): Channel {
    const channel = this.world.directory.channels.find((one) => serialOf(one) === -id % 1e12);
    if (!channel) throw badRequest('chat not found');
    if (this.group(channel).id !== id) throw new Migrated(this.group(channel).id);
    return channel;
  }

  /** As the bot asks for it. */
  chat(id: number): Chat {
    if (id < 0) return this.group(this.channelAt(id));
    if (this.messagesIn(id).length > 0) return { id, type: 'private' };
    if (!this.world.directory.accounts.some((person) => userOf(person).id === id))
      throw badRequest('chat not found');
    throw new Refusal(403, 'Forbidden', "bot can't initiate conversation with a user");
  }

  messagesIn(chat: number): Message[] {
    return (this.data.messages[chat] ??= []);
  }

  message(chat: number, id?: number): Message | undefined {
    return this.messagesIn(chat).find(({ message_id }) => message_id === id);
  }

  earlierVersionsOf({ chat, message_id }: Message): Message[] {
    return (this.data.earlier[`${chat.id} ${message_id}`] ??= []);
  }

  /** A reply shows one level. Only a supergroup also names where the chain began. */
  add(details: Omit<Message, 'message_id'>, parent?: Message): Message {
    const messages = this.messagesIn(details.chat.id);
    const root = parent?.message_thread_id ?? parent?.message_id;
    const message = {
      message_id: messages.length + 1,
      reply_to_message: parent && { ...parent, reply_to_message: undefined },
      message_thread_id: details.chat.type === 'supergroup' ? root : undefined,
      ...details,
    };
    messages.push(message);
    this.world.state.saveSoon();
    return message;
  }

  edit(message: Message, changes: Partial<Message>): Message {
    this.earlierVersionsOf(message).push({ ...message });
    this.world.state.saveSoon();
    return Object.assign(message, changes);
  }
}
