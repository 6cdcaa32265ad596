import type { HistoryMessage } from '@rookery/schemas';
import { BOOKKEEPING, idOf, isFields, Skip } from './source';
import { readUnixSeconds } from './times';

export interface SlackUser {
  name?: string;
  bot: boolean;
  deactivated: boolean;
}

/** Slack's own bot is not marked as one. */
export const SLACKBOT = 'USLACKBOT';

const WRITTEN_SUBTYPES = new Set<unknown>([
  'bot_message',
  'file_comment',
  'file_share',
  'me_message',
  'reply_broadcast',
  'thread_broadcast',
]);

const ESCAPES: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>' };

export function readSlackMessage(
  entry: unknown,
  channel: string,
  users: ReadonlyMap<string, SlackUser>,
): HistoryMessage | Skip {
  if (entry instanceof Skip) return entry;
  if (!isFields(entry)) return new Skip('not a JSON object');
  const { subtype, ts } = entry;
  if (subtype && !WRITTEN_SUBTYPES.has(subtype)) return BOOKKEEPING;
  const time = readUnixSeconds(ts);
  if (time instanceof Skip) return time;

  // A comment on a file keeps its author and their words one level down.
  const comment = isFields(entry.comment) ? entry.comment : undefined;
  const author = idOf(comment?.user ?? entry.user) ?? idOf(entry.bot_id) ?? idOf(entry.username);
  const bot = subtype === 'bot_message' || Boolean(entry.bot_id) || author === SLACKBOT;
  if (!author && !bot) return new Skip('no author');
  const user = users.get(author ?? '');
  const markup = comment?.comment ?? entry.text;
  return {
    id: String(ts),
    channel,
    author: author ?? 'bot',
    authorName: user?.name,
    bot: bot || user?.bot === true,
    time,
    thread: idOf(entry.thread_ts),
    ...readMarkup(typeof markup === 'string' ? markup : '', users),
  };
}

/** Tokens and escapes are read in one pass, so that a typed "&lt;@U1&gt;" is no mention. */
function readMarkup(markup: string, users: ReadonlyMap<string, SlackUser>) {
  const mentions: string[] = [];
  const unescape = (text: string) => text.replace(/&\w+;/g, (escape) => ESCAPES[escape] ?? escape);
  const text = markup.replace(/<([^<>]*)>|&\w+;/g, (match, token: string | undefined) => {
    if (token === undefined) return unescape(match);
    const [target = '', label] = unescape(token).split('|', 2);
    const name = target.slice(1);
    if (target.startsWith('#')) return `#${label || name}`;
    if (target.startsWith('!')) return label ?? `@${name}`;
    if (!target.startsWith('@')) return label ?? target;
    const user = users.get(name);
    if (!user?.bot && name !== SLACKBOT) mentions.push(name);
    return `@${user?.name ?? label ?? name}`;
  });
  return { text, mentions };
}
