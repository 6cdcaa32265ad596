import type { FastifyInstance } from 'fastify';
import type { ChatPost, Posted, PostedMessage } from '../core/chatter';
import { type MessageQuery, type SeenMessage, withRevisions } from '../core/seen-message';
import { splitTypedText } from '../core/typed-text';
import type { World } from '../core/world';
import type { Channel, Person } from '../directory/cast';
import { rookeryBot } from '../directory/directory';
import {
  BOT_ID,
  BOT_TOKEN,
  Guild,
  GUILD_ID,
  idOf,
  type Message,
  type Thread,
  timeOf,
  userOf,
} from './guild';
import { API_PATH, serveRest } from './rest';
import { Sessions } from './sessions';

export type DiscordMessage = SeenMessage<Message>;

interface DiscordPost extends Omit<ChatPost, 'at'> {
  /** The server that the gateway says it is from. Null, as for a direct message. */
  guild?: string | null;
}

export interface DiscordSimulator {
  readonly environment: Record<
    'DISCORD_BOT_TOKEN' | 'DISCORD_GUILD_ID' | 'DISCORD_API_URL',
    string
  >;
  gateway: Pick<Sessions, 'listening' | 'cut'>;
  application: Pick<Guild, 'messageContent'>;
  /** The bits that the bot is said to hold. Change at will: no route checks them. */
  permissions: Set<number>;
  idOf(who: Person | Channel): string;
  /** With a `thread` that is not there yet, the writer opens it. */
  post(post: DiscordPost): Promise<Posted>;
  mention(post: DiscordPost): Promise<Posted>;
  delete(message: PostedMessage): void;
  /** Oldest first. With `thread`: that message, the replies to it, and then its thread. */
  messages(query: MessageQuery): DiscordMessage[];
  directMessages(person: Person): DiscordMessage[];
  thread(id: string): Thread | undefined;
}

export function simulateDiscord(world: World, server: FastifyInstance): DiscordSimulator {
  const guild = new Guild(world);
  const sessions = new Sessions(world, guild, server);
  const permissions = new Set([10, 11, 16, 35, 38]);
  serveRest(world, guild, sessions, permissions);

  async function post(written: DiscordPost, unaddressed: boolean): Promise<Posted> {
    const { from, channel, thread, guild: guildId = GUILD_ID } = written;
    if (thread && !guild.thread(thread))
      guild.openThread(guild.message(channel, thread), 'A thread', from);
    const content = splitTypedText(written.text, rookeryBot, guild.people, unaddressed)
      .map((piece) => (piece.kind === 'mention' ? `<@${idOf(piece.target)}>` : piece.text))
      .join('');
    const about = { type: 0, channel_id: thread ?? channel, author: userOf(from) } as const;
    const message = guild.add({ ...about, ...guild.parse(content) });
    const delivery = await world.webhooks.send(
      'webhook.discord.event',
      {},
      () => ({ path: 'MESSAGE_CREATE', headers: {}, body: JSON.stringify(message) }),
      async () => {
        if (!guild.isHidden(channel)) sessions.announce(message, guildId ?? undefined);
        return { status: sessions.listening > 0 ? 200 : 0 };
      },
    );
    return { ...delivery, channel, id: message.id };
  }

  function see(message: Message): DiscordMessage {
    const thread = guild.thread(message.channel_id);
    return {
      channel: thread?.parent_id ?? message.channel_id,
      thread: thread?.id,
      fromBot: message.author.id === BOT_ID,
      author: message.author.global_name,
      postedAt: timeOf(message.id),
      ...withRevisions(message, guild.earlierVersionsOf(message), (raw) => ({
        plainText: plainTextOf(raw),
        buttons: [],
        pings: [
          ...raw.mentions.map(({ id }) => id),
          ...(raw.mention_everyone ? ['@everyone'] : []),
        ],
        raw,
      })),
    };
  }

  return {
    get environment() {
      const DISCORD_API_URL = world.url + API_PATH;
      return { DISCORD_BOT_TOKEN: BOT_TOKEN, DISCORD_GUILD_ID: GUILD_ID, DISCORD_API_URL };
    },
    gateway: sessions,
    application: guild,
    permissions,
    idOf,
    post: (written) => post(written, true),
    mention: (written) => post(written, false),
    delete: ({ channel, id }) => guild.delete(channel, id),
    messages: ({ channel, thread }) =>
      [
        ...guild
          .messagesIn(channel)
          .filter((one) => !thread || [one.id, one.referenced_message?.id].includes(thread)),
        ...guild.messagesIn(thread ?? '').filter(({ type }) => type !== 21),
      ].map(see),
    directMessages: (person) => guild.messagesIn(guild.directWith(idOf(person))).map(see),
    thread: (id) => structuredClone(guild.thread(id)),
  };
}

const MARKUP = /\\(\W|_)|<@(\d+)>|\[([^\]]*)\]\(<[^>]*>\)|\*\*|^-# /gm;

function plainTextOf({ content, mentions }: Message): string {
  return content.replace(MARKUP, (_, escaped?: string, user?: string, label?: string) =>
    user
      ? `@${mentions.find(({ id }) => id === user)?.global_name ?? user}`
      : (escaped ?? label ?? ''),
  );
}
