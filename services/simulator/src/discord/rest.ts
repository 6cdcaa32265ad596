import type { HTTPMethods } from 'fastify';
import { z } from 'zod';
import type { CallRequest, DiscordMethod } from '../core/calls';
import type { Dialect, Endpoint } from '../core/gateway';
import { parseOrRefuse, Refusal } from '../core/refusal';
import type { World } from '../core/world';
import { rookeryBot } from '../directory/directory';
import {
  BOT_ID,
  BOT_TOKEN,
  type Guild,
  GUILD_ID,
  type Message,
  type Thread,
  timeOf,
  userOf,
} from './guild';
import type { Sessions } from './sessions';

export const API_PATH = '/discord/api';
const NONCE_KEPT_MS = 120_000;
const MESSAGE_CONTENT_FLAG = 1 << 19;

const dialect: Dialect = {
  codeFor: (status) => (status === 403 ? '50013' : '0'),
  statusOfCodes: 400,
  format: ({ code, message, retryAfterSeconds }) =>
    retryAfterSeconds
      ? { message: 'You are being rate limited.', retry_after: retryAfterSeconds, global: false }
      : { message, code: Number(code) },
};

const messageSchema = z.object({
  content: z.string().min(1).max(2000),
  nonce: z.string().max(25).optional(),
  enforce_nonce: z.boolean().optional(),
  allowed_mentions: z
    .object({ parse: z.array(z.string()).optional(), users: z.array(z.string()).optional() })
    .refine(({ parse, users }) => !(parse?.includes('users') && users?.length))
    .optional(),
  message_reference: z
    .object({ message_id: z.string(), fail_if_not_exists: z.boolean().default(true) })
    .optional(),
});
const threadSchema = z.object({
  name: z.string().min(1).max(100),
  auto_archive_duration: z.literal([60, 1440, 4320, 10080]).optional(),
});
const pageSchema = z.object({
  after: z.coerce.bigint().optional(),
  limit: z.coerce.number().min(1).max(100).default(50),
});

const form = <T>(schema: z.ZodType<T>, value: unknown): T =>
  parseOrRefuse(schema, value, 400, '50035');

function route(
  name: DiscordMethod,
  method: HTTPMethods,
  path: string,
  answer: (request: CallRequest) => unknown,
): Endpoint {
  return {
    operation: `discord.${name}`,
    method,
    path,
    handle(request) {
      if (request.headers.authorization !== `Bot ${BOT_TOKEN}`)
        throw new Refusal(401, '0', '401: Unauthorized');
      return { status: 200, body: answer(request) };
    },
  };
}

export function serveRest(
  world: World,
  guild: Guild,
  sessions: Sessions,
  permissions: Set<number>,
): void {
  const channelOf = ({ params }: CallRequest): string => guild.channel(params.channel).id;
  const messageOf = (request: CallRequest): Message =>
    guild.message(channelOf(request), request.params.message);
  const withLast = (channel: { id: string }): object => ({
    ...channel,
    last_message_id: guild.messagesIn(channel.id).at(-1)?.id ?? null,
  });

  function send(request: CallRequest): Message {
    const channel_id = channelOf(request);
    const { content, nonce, ...body } = form(messageSchema, request.body);
    const earlier = guild.messagesIn(channel_id);
    const first = earlier.findLast((one) => nonce && one.nonce === nonce);
    if (body.enforce_nonce && first && timeOf(first.id) > Date.now() - NONCE_KEPT_MS) return first;

    const referenced_message = earlier.find(({ id }) => id === body.message_reference?.message_id);
    if (body.message_reference?.fail_if_not_exists && !referenced_message)
      throw new Refusal(400, '50035', 'Unknown message');
    const message = guild.add({
      type: referenced_message ? 19 : 0,
      channel_id,
      author: userOf(rookeryBot),
      ...guild.parse(content, body.allowed_mentions),
      referenced_message,
      nonce,
    });
    sessions.announce(message, guild.channel(channel_id).type === 1 ? undefined : GUILD_ID);
    return message;
  }

  world.gateway.serve(`${API_PATH}/v10`, dialect, [
    route('getGateway', 'GET', '/gateway/bot', () => ({
      url: sessions.url,
      shards: 1,
      session_start_limit: { total: 1000, remaining: 1000, reset_after: 0, max_concurrency: 1 },
    })),
    route('getSelf', 'GET', '/users/@me', () => userOf(rookeryBot)),
    route('getApplication', 'GET', '/applications/@me', () => ({
      id: BOT_ID,
      flags: guild.messageContent ? MESSAGE_CONTENT_FLAG : 0,
    })),
    route('listGuilds', 'GET', '/users/@me/guilds', () => {
      const bits = [...permissions].reduce((all, bit) => all | (1n << BigInt(bit)), 0n);
      return [{ id: GUILD_ID, name: 'Co', permissions: String(bits) }];
    }),
    route('listChannels', 'GET', `/guilds/${GUILD_ID}/channels`, () =>
      guild.channels.map(withLast),
    ),
    route('listThreads', 'GET', `/guilds/${GUILD_ID}/threads/active`, () => ({
      threads: guild.threads.filter((one) => !one.thread_metadata.archived).map(withLast),
    })),
    route('listArchivedThreads', 'GET', '/channels/:channel/threads/archived/public', (request) => {
      const channel = channelOf(request);
      const { limit } = form(pageSchema, request.query);
      const before = form(z.iso.datetime().optional(), request.query.before);
      const at = (thread: Thread): string => thread.thread_metadata.archive_timestamp;
      const all = guild.threads
        .filter((one) => one.parent_id === channel && one.thread_metadata.archived)
        .filter((one) => !before || at(one) < before)
        .sort((a, b) => Date.parse(at(b)) - Date.parse(at(a)));
      return { threads: all.slice(0, limit).map(withLast), has_more: all.length > limit };
    }),
    route('openDirect', 'POST', '/users/@me/channels', ({ body }) =>
      guild.channel(guild.directWith(form(z.string(), body.recipient_id))),
    ),
    route('getChannel', 'GET', '/channels/:channel', ({ params }) => guild.channel(params.channel)),
    route('editThread', 'PATCH', '/channels/:channel', (request) => {
      const thread = guild.thread(channelOf(request));
      const archived = form(z.boolean(), request.body.archived);
      if (!thread || (archived && thread.owner_id !== BOT_ID))
        throw new Refusal(403, '50013', 'Missing Permissions');
      thread.thread_metadata = { archived, archive_timestamp: new Date().toISOString() };
      return thread;
    }),
    route('openThread', 'POST', '/channels/:channel/messages/:message/threads', (request) =>
      guild.openThread(messageOf(request), form(threadSchema, request.body).name, rookeryBot),
    ),
    route('listMessages', 'GET', '/channels/:channel/messages', (request) => {
      const { after, limit } = form(pageSchema, request.query);
      const all = guild.messagesIn(channelOf(request));
      const page =
        after === undefined
          ? all.slice(-limit)
          : all.filter(({ id }) => BigInt(id) > after).slice(0, limit);
      // Newest first, and with no nonce: Discord does not keep it.
      return page.reverse().map((one) => ({ ...guild.forBot(one), nonce: undefined }));
    }),
    route('getMessage', 'GET', '/channels/:channel/messages/:message', (request) =>
      guild.forBot(messageOf(request)),
    ),
    route('send', 'POST', '/channels/:channel/messages', send),
    route('edit', 'PATCH', '/channels/:channel/messages/:message', (request) => {
      const { content, allowed_mentions } = form(messageSchema, request.body);
      return guild.edit(messageOf(request), guild.parse(content, allowed_mentions));
    }),
  ]);
}
