import { z } from 'zod';

const userSchema = z.object({
  id: z.int(),
  is_bot: z.boolean(),
  first_name: z.string(),
  last_name: z.string().optional(),
  username: z.string().optional(),
});
export type User = z.infer<typeof userSchema>;

const entitySchema = z.object({
  type: z.string(),
  offset: z.int().nonnegative(),
  length: z.int().nonnegative(),
  url: z.string().optional(),
  user: userSchema.optional(),
});
export type Entity = z.infer<typeof entitySchema>;

const chatSchema = z.object({ id: z.int(), type: z.string() });
const present = z.unknown().optional();

const messageSchema = z.looseObject({
  message_id: z.int(),
  date: z.int(),
  edit_date: z.int().optional(),
  chat: chatSchema,
  from: userSchema.optional(),
  sender_chat: present,
  forward_origin: present,
  message_thread_id: z.int().optional(),
  is_topic_message: z.boolean().optional(),
  reply_to_message: z.object({ message_id: z.int(), forum_topic_created: present }).optional(),
  text: z.string().optional(),
  entities: z.array(entitySchema).optional(),
  caption: z.string().optional(),
  caption_entities: z.array(entitySchema).optional(),
  migrate_to_chat_id: z.int().optional(),
  migrate_from_chat_id: z.int().optional(),
});
export type Message = z.infer<typeof messageSchema>;

const pressSchema = z.object({
  id: z.string(),
  from: userSchema,
  message: z.object({ chat: chatSchema }),
  data: z.string(),
});
export type Press = z.infer<typeof pressSchema>;

/** A part that cannot be read is dropped: refusing it would hold up the rest of its chat for a day. */
export const updateSchema = z.object({
  update_id: z.int(),
  message: messageSchema.optional().catch(undefined),
  edited_message: messageSchema.optional().catch(undefined),
  callback_query: pressSchema.optional().catch(undefined),
});

/** Every anonymous admin, and Telegram's own forwarding. */
const PLACEHOLDERS = [1087968824, 777000];
// prettier-ignore
const CONTENTS = ['text', 'rich_message', 'photo', 'document', 'video', 'animation', 'audio', 'voice', 'video_note', 'sticker', 'poll'];

/** Undefined for a bot, and for whoever writes in the name of a group or a channel. */
export function personBehind({ from, sender_chat }: Message): User | undefined {
  return from && !from.is_bot && !sender_chat && !PLACEHOLDERS.includes(from.id) ? from : undefined;
}

/** Anything else is a notice, such as that someone has joined. */
export function isWritten(message: Message): boolean {
  return CONTENTS.some((field) => field in message);
}

export function nameOf({ first_name, last_name }: User): string {
  return [first_name, last_name].filter(Boolean).join(' ');
}

export function handleOf({ username }: Pick<User, 'username'>): string | undefined {
  return username && `@${username.toLowerCase()}`;
}
