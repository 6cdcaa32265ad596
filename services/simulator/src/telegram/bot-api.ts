import { STATUS_CODES } from 'node:http';
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import type { TelegramMethod } from '../core/calls';
import { epochSeconds } from '../core/clock';
import type { Dialect, Endpoint } from '../core/gateway';
import { parseOrRefuse, Refusal } from '../core/refusal';
import type { World } from '../core/world';
import { badRequest, BOT, BOT_TOKEN, type Chats, Migrated, userOf } from './chats';

export const API_PATH = '/telegram';

const dialect: Dialect = {
  codeFor: (status) => STATUS_CODES[status] ?? 'Error',
  statusOfCodes: 400,
  format: (refusal) => ({
    ok: false,
    error_code: refusal.status,
    description:
      refusal.code === refusal.message ? refusal.code : `${refusal.code}: ${refusal.message}`,
    parameters: {
      retry_after: refusal.retryAfterSeconds,
      migrate_to_chat_id: refusal instanceof Migrated ? refusal.to : undefined,
    },
  }),
};

const webhookSchema = z.object({
  url: z.url().regex(/^https:\/\/[^/:]+(:(443|80|88|8443))?\//),
  secret_token: z.string().regex(/^[\w-]{1,256}$/),
  allowed_updates: z.array(z.string()).optional(),
});
export type Webhook = Partial<z.infer<typeof webhookSchema>>;

const inChat = z.object({ chat_id: z.int() });
const buttonSchema = z.object({
  text: z.string().min(1),
  callback_data: z.string().refine((data) => Buffer.byteLength(data) <= 64),
});
const entitySchema = z.object({
  type: z.string(),
  offset: z.int().nonnegative(),
  length: z.int().positive(),
  url: z.string().optional(),
});
const contentSchema = z
  .object({
    text: z.string().min(1).max(4096),
    entities: z.array(entitySchema).default([]),
    reply_markup: z.object({ inline_keyboard: z.array(z.array(buttonSchema)) }).optional(),
  })
  .refine(({ text, entities }) => entities.every((one) => one.offset + one.length <= text.length));
const replySchema = z
  .object({ message_id: z.int(), allow_sending_without_reply: z.boolean().optional() })
  .optional();

const read = <T>(schema: z.ZodType<T>, value: unknown): T =>
  parseOrRefuse(schema, value, 400, 'Bad Request');

export type Methods = Record<TelegramMethod, (body: Record<string, unknown>) => unknown>;

/** Returns the methods, which a webhook's response may also call. */
export function serveBotApi(world: World, chats: Chats, webhook: Webhook): Methods {
  const methods: Methods = {
    getMe: () => ({ ...BOT, can_join_groups: true, can_read_all_group_messages: false }),
    setWebhook: (body) => Boolean(Object.assign(webhook, read(webhookSchema, body))),
    getWebhookInfo: () => ({
      url: webhook.url ?? '',
      allowed_updates: webhook.allowed_updates,
      pending_update_count: 0,
    }),
    getChat: (body) => chats.chat(read(inChat, body).chat_id),

    getChatMember(body) {
      const channel = chats.channelAt(read(inChat, body).chat_id);
      if (body.user_id === BOT.id) {
        const status = chats.traitsOf(channel).botIsPlainMember ? 'member' : 'administrator';
        return { status, user: BOT };
      }
      const account = world.directory.accounts.find((one) => userOf(one).id === body.user_id);
      if (!account) throw badRequest('user not found');
      return {
        status: world.directory.membersOf(channel.slackId).includes(account) ? 'member' : 'left',
        user: { ...userOf(account), ...(account.deactivated && { first_name: '' }) },
      };
    },

    sendMessage(body) {
      const chat = chats.chat(read(inChat, body).chat_id);
      const reply = read(replySchema, body.reply_parameters);
      const parent = chats.message(chat.id, reply?.message_id);
      if (reply && !parent && !reply.allow_sending_without_reply)
        throw badRequest('message to be replied not found');
      const content = read(contentSchema, body);
      return chats.add({ chat, from: BOT, date: epochSeconds(), ...content }, parent);
    },

    editMessageText(body) {
      const chat = chats.chat(read(inChat, body).chat_id);
      const message = chats.message(chat.id, Number(body.message_id));
      if (!message) throw badRequest('message to edit not found');
      const content = read(contentSchema, body);
      if (isDeepStrictEqual({ ...message, ...content }, message))
        throw badRequest('message is not modified');
      return chats.edit(message, content);
    },
  };

  const endpoints = Object.entries(methods).map(([name, method]): Endpoint => ({
    operation: `telegram.${name as TelegramMethod}`,
    method: 'POST',
    path: `/:bot/${name}`,
    handle({ params, body }) {
      if (params.bot !== `bot${BOT_TOKEN}`) throw new Refusal(401, 'Unauthorized');
      return { status: 200, body: { ok: true, result: method(body) } };
    },
  }));
  world.gateway.serve(API_PATH, dialect, endpoints);
  return methods;
}
