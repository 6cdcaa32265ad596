import type { MessageBody } from '@rookery/schemas';
import { z } from 'zod';
import { groupToken, linkToken, mentionToken, textToken } from '../chat';
import type { DiscordApi } from './api';

const DISCORD_EPOCH_MS = Date.UTC(2015, 0, 1);
const PAGE = 100;
/** An ordinary message and a reply. The other types are notices. */
const WRITTEN = [0, 19];

const snowflake = z.string().regex(/^\d{1,20}$/);
const userSchema = z.object({
  id: snowflake,
  username: z.string(),
  global_name: z.string().nullish(),
  bot: z.boolean().optional(),
});
const baseSchema = z.object({
  id: snowflake,
  type: z.number(),
  channel_id: snowflake,
  author: userSchema,
  webhook_id: z.string().optional(),
  content: z.string(),
  mentions: z.array(userSchema),
});
export const messageSchema = baseSchema.extend({
  /** Only the gateway sends it, and never for a direct message. */
  guild_id: snowflake.optional(),
  referenced_message: baseSchema.nullish().catch(undefined),
});
export type Message = z.infer<typeof messageSchema>;

export const nameOf = (user: Message['author']): string => user.global_name ?? user.username;
export const isWritten = ({ type }: Message): boolean => WRITTEN.includes(type);

/** Ids grow with time, so an instant has a place among them. */
export function idAt(time: number): bigint {
  return BigInt(Math.max(0, Math.floor(time) - DISCORD_EPOCH_MS)) << 22n;
}

export function timeOf(id: string): number {
  return Number(BigInt(id) >> 22n) + DISCORD_EPOCH_MS;
}

/** Oldest first. What cannot be read as a message is left out. */
export function parseMessages(list: unknown[]): Message[] {
  return list
    .flatMap((each) => messageSchema.safeParse(each).data ?? [])
    .sort((a, b) => (BigInt(a.id) < BigInt(b.id) ? -1 : 1));
}

/** All that a channel or thread has said since an instant, oldest first. */
export async function* messagesSince(
  api: DiscordApi,
  channel: string,
  time: number,
): AsyncGenerator<Message> {
  for (let after = String(idAt(time)); ;) {
    const query = { after, limit: PAGE };
    const page = await api.call<unknown[]>('get', `/channels/${channel}/messages`, query);
    const messages = parseMessages(page);
    yield* messages;
    const last = messages.at(-1);
    if (!last || page.length < PAGE) return;
    after = last.id;
  }
}

const MARKUP = new RegExp(
  [
    /(?<code>```[^]*?```|`[^`\n]+`)/,
    /\\(?<escaped>[^\p{L}\p{N}\s])/u,
    /<@!?(?<user>\d+)>/,
    /(?<group><@&\d+>|(?<!\S)@(?:everyone|here)\b)/,
    /<a?(?<emoji>:\w+:)\d+>/,
    /\[(?<label>[^[\]\n]+)\]\(<?(?<url>https?:[^\s<>()]+)>?\)/,
    /<(?<bare>https?:[^\s<>]+)>/,
    /[&<>]/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gu',
);

/** Discord has already worked out who is mentioned, so a mention that it does not list is text. */
export function bodyOf({ content, mentions }: Message, botId: string): MessageBody {
  const text = content.replace(MARKUP, (match, ...rest) => {
    const found = rest.at(-1) as Record<string, string | undefined>;
    const person = mentions.find(({ id }) => id === found.user);
    if (person) return mentionToken(person.id, nameOf(person));
    if (found.group) return groupToken(match.startsWith('@') ? match : 'role');
    if (found.url) return linkToken(found.url, found.label ?? '');
    return textToken(found.escaped ?? found.emoji ?? found.bare ?? match);
  });
  return { platform: 'discord', text, botId };
}

export function addressesBot({ text, botId }: MessageBody): boolean {
  return text.includes(`<@${botId}|`);
}
