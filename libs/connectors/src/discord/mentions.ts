import { digest } from '@rookery/runtime';
import type { Mention, Place } from '@rookery/schemas';
import { ifRefused, isConnectorError } from '../errors';
import type { DiscordApi } from './api';
import {
  addressesBot,
  bodyOf,
  idAt,
  isWritten,
  type Message,
  messageSchema,
  messagesSince,
  nameOf,
  timeOf,
} from './messages';

const THREAD_TYPES = [10, 11, 12];
/** Text, announcement, forum and media channels. */
const TYPES_WITH_THREADS = [0, 5, 15, 16];
/** Small, since few threads are archived between two readings. */
const ARCHIVED_PAGE = 10;
const MOST_REMEMBERED = 5000;

interface Channel {
  id: string;
  type: number;
  parent_id?: string | null;
  last_message_id?: string | null;
}

interface ThreadList {
  threads: (Channel & { thread_metadata: { archive_timestamp: string } })[];
  has_more?: boolean;
}

/** Finds what was said to Rookery in its one server, or in a thread there. */
export class Mentions {
  readonly #channels = new Map<string, Channel>();

  constructor(private readonly api: DiscordApi) {}

  /** Another server's messages and direct ones give nothing. */
  async fromGateway(payload: unknown): Promise<Mention | undefined> {
    const message = messageSchema.safeParse(payload).data;
    if (message?.guild_id !== this.api.settings.DISCORD_GUILD_ID || !isPersons(message))
      return undefined;
    const channel = await this.#channel(message.channel_id);
    return channel && this.#read(message, channel, Date.now());
  }

  /** From the history of each channel and thread that has had a message since then. */
  async *since(time: number): AsyncGenerator<Mention> {
    for await (const channel of this.#channelsInUse(time)) {
      if (BigInt(channel.last_message_id ?? 0) <= idAt(time)) continue;
      try {
        for await (const message of messagesSince(this.api, channel.id, time)) {
          const mention =
            isPersons(message) && (await this.#read(message, channel, timeOf(message.id)));
          if (mention) yield mention;
        }
      } catch (error) {
        ignoreIfClosed(error);
      }
    }
  }

  /** Archived threads too: a task that ends archives its own, whatever is unread in it. */
  async *#channelsInUse(time: number): AsyncGenerator<Channel> {
    const guild = `/guilds/${this.api.settings.DISCORD_GUILD_ID}` as const;
    const channels = await this.api.call<Channel[]>('get', `${guild}/channels`);
    const { threads } = await this.api.call<ThreadList>('get', `${guild}/threads/active`);
    yield* [...channels, ...threads];
    for (const { id, type } of channels)
      if (TYPES_WITH_THREADS.includes(type)) yield* this.#archivedSince(id, time);
  }

  /** Discord lists the last to be archived first. */
  async *#archivedSince(channel: string, time: number): AsyncGenerator<Channel> {
    const route = `/channels/${channel}/threads/archived/public` as const;
    for (let from = {}; ;) {
      const query = { limit: ARCHIVED_PAGE, ...from };
      const page = await this.api.call<ThreadList>('get', route, query).catch(ignoreIfClosed);
      yield* page?.threads ?? [];
      const before = page?.has_more && page.threads.at(-1)?.thread_metadata.archive_timestamp;
      if (!before || Date.parse(before) < time) return;
      from = { before };
    }
  }

  async #read(message: Message, channel: Channel, at: number): Promise<Mention | undefined> {
    const body = bodyOf(message, await this.api.botId());
    const parent = THREAD_TYPES.includes(channel.type) && channel.parent_id;
    const addressed = addressesBot(body);
    if (!addressed && !(parent && body.text)) return undefined;
    const place: Place = parent
      ? { platform: 'discord', channel: parent, thread: channel.id }
      : { platform: 'discord', channel: channel.id, thread: message.id };
    return {
      type: 'mention',
      key: digest('discord', message.id),
      at,
      place,
      sender: { id: message.author.id, name: nameOf(message.author) },
      body,
      overheard: !addressed || undefined,
    };
  }

  /** A message does not say whether its channel is a thread. That never changes. */
  async #channel(id: string): Promise<Channel | undefined> {
    const channel =
      this.#channels.get(id) ??
      (await this.api.call<Channel>('get', `/channels/${id}`).catch(ifRefused(undefined)));
    if (this.#channels.size >= MOST_REMEMBERED) this.#channels.clear();
    if (channel) this.#channels.set(id, channel);
    return channel;
  }
}

/** The server lists channels that the bot may not see. A refused token says nothing of a channel. */
function ignoreIfClosed(error: unknown): undefined {
  if (isConnectorError(error, 'operator', 'permanent') && error.details.status !== 401) return;
  throw error;
}

function isPersons(message: Message): boolean {
  return isWritten(message) && !message.author.bot && !message.webhook_id;
}
