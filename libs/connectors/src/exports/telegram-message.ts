import type { HistoryMessage } from '@rookery/schemas';
import { BOOKKEEPING, idOf, isFields, listOf, Skip, type ReadContext } from './source';
import { readIsoTime, readUnixSeconds } from './times';

/** Every anonymous admin, and Telegram's own forwarding. */
const PLACEHOLDERS = new Set(['user1087968824', 'user777000']);

export interface TelegramChat {
  name: string;
  /** The ids of the notices seen so far. One opens each forum topic, and its posts "reply" to it. */
  notices: Set<string>;
}

export function readTelegramMessage(
  entry: unknown,
  chat: TelegramChat,
  context: ReadContext,
): HistoryMessage | Skip {
  if (entry instanceof Skip) return entry;
  if (!isFields(entry)) return new Skip('not a JSON object');
  const id = idOf(entry.id);
  if (!id) return new Skip('no id');
  if (entry.type === 'service') {
    chat.notices.add(id);
    return BOOKKEEPING;
  }
  if (entry.type !== 'message') return new Skip('a kind of message that Telegram did not export');
  const time = entry.date_unixtime
    ? readUnixSeconds(entry.date_unixtime)
    : readIsoTime(entry.date, context);
  if (time instanceof Skip) return time;
  const author = peerOf(entry.from_id);
  if (!author) return new Skip('no author');

  const parent = entry.reply_to_peer_id ? undefined : idOf(entry.reply_to_message_id);
  // Exports do not mark bots, but only a bot can put buttons under a message of its own.
  const hasOwnButtons = Boolean(entry.inline_bot_buttons) && !entry.via_bot;
  return {
    id,
    channel: chat.name,
    author,
    authorName: idOf(entry.from),
    bot: !author.startsWith('user') || PLACEHOLDERS.has(author) || hasOwnButtons,
    // A plain @username cannot be matched to an author: the export holds no usernames.
    mentions: listOf(entry.text).flatMap((part) => (isFields(part) && peerOf(part.user_id)) || []),
    time,
    text: textOf(entry.text) || textOf(entry.rich_message),
    thread: parent && !chat.notices.has(parent) ? parent : undefined,
  };
}

/** Files from 2020 have a bare number where later ones have "user123". */
function peerOf(value: unknown): string | undefined {
  return idOf(value)?.replace(/^\d+$/, 'user$&');
}

function textOf(value: unknown): string {
  if (typeof value === 'string') return value;
  if (Array.isArray(value)) return value.map(textOf).join('');
  if (!isFields(value)) return '';
  if ('text' in value) return textOf(value.text);
  // A rich message nests its text in blocks of many kinds.
  const blocks = Object.values(value).flatMap((field) => (typeof field === 'object' ? field : []));
  return blocks.map(textOf).filter(Boolean).join('\n');
}
