import type { ChannelActivity, ChannelPost, Place } from '@rookery/schemas';
import { z } from 'zod';
import type { SlackIdentity } from './api';
import type { MentionedUsers } from './mentioned-users';
import { mentionsUser, plainText } from './plain-text';
import { SLACKBOT } from './users';

const tsSchema = z.string().regex(/^\d+\.\d+$/);

const messageSchema = z.object({
  subtype: z.string().optional(),
  user: z.string().optional(),
  bot_id: z.string().nullish(),
  text: z.string().nullish(),
  ts: tsSchema,
  thread_ts: z.string().optional(),
  edited: z.object({ ts: tsSchema }).optional(),
});
type Message = z.infer<typeof messageSchema>;

/** Direct messages, group messages, private channels and `app_mention` do not match. */
const eventSchema = messageSchema.extend({
  type: z.literal('message'),
  channel_type: z.literal('channel'),
  channel: z.string(),
  message: messageSchema.optional(),
  previous_message: messageSchema.optional().catch(undefined),
  deleted_ts: z.string().optional(),
});

/** The other subtypes are bookkeeping, such as join notices. */
const WRITTEN = new Set([undefined, 'bot_message', 'file_share', 'me_message', 'thread_broadcast']);

export async function readChannelActivity(
  payload: unknown,
  self: SlackIdentity,
  users: MentionedUsers,
): Promise<ChannelActivity | undefined> {
  const event = eventSchema.safeParse(payload).data;
  if (!event) return undefined;
  const { channel, subtype, message, previous_message: previous } = event;
  const about = ({ ts, thread_ts = ts }: Message): { place: Place; id: string } => ({
    place: { platform: 'slack', channel, ...(thread_ts !== ts && { thread: thread_ts }) },
    id: ts,
  });

  // A deleted message that has replies stays behind as a tombstone.
  const deletedTs = message?.subtype === 'tombstone' ? message.ts : event.deleted_ts;
  if (deletedTs) {
    // An edited message may have been reported before it came to mention the bot.
    if (previous && !previous.edited && !isTalk(previous, self)) return undefined;
    return { type: 'delete', ...about({ ...previous, ts: deletedTs }) };
  }

  if (subtype === 'message_changed' && message) {
    // A link preview or a new reply count changes the message too.
    const reworded = previous ? previous.text !== message.text : message.edited;
    if (!reworded || !isTalk(message, self)) return undefined;
    const time = millisOf(message.edited?.ts ?? event.ts);
    return { type: 'edit', ...about(message), time, ...(await wordsOf(message, users)) };
  }

  if (!isTalk(event, self)) return undefined;
  const fromBot = event.bot_id || subtype === 'bot_message' || event.user === SLACKBOT;
  return {
    type: 'post',
    ...about(event),
    time: millisOf(event.ts),
    author: fromBot ? null : (event.user ?? null),
    ...(await wordsOf(event, users)),
  };
}

/** Whether someone wrote it, and neither as Rookery nor to it. */
function isTalk({ subtype, user, bot_id, text }: Message, self: SlackIdentity): boolean {
  const own = user === self.userId || bot_id === self.botId;
  return WRITTEN.has(subtype) && !own && !mentionsUser(text ?? '', self.userId);
}

async function wordsOf(
  { text }: Message,
  users: MentionedUsers,
): Promise<Pick<ChannelPost, 'text' | 'mentions'>> {
  const ids = new Set<string>();
  plainText(text ?? '', (id) => {
    ids.add(id);
    return id;
  });
  const known = await users.describe([...ids]);
  return {
    text: plainText(text ?? '', (id) => known.get(id)?.name ?? 'someone'),
    mentions: [...ids].filter((id) => !known.get(id)?.bot),
  };
}

/** By its digits: as a float, a `ts` can come out a millisecond short. */
function millisOf(ts: string): number {
  const [seconds, fraction = ''] = ts.split('.');
  return Number(seconds) * 1000 + Number(fraction.padEnd(3, '0').slice(0, 3));
}
