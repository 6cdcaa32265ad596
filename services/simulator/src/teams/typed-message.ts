import { escapeMarkup } from '../core/markup';
import { splitTypedText } from '../core/typed-text';
import { cast, type Person } from '../directory/cast';
import type { MessageActivity } from './activity';
import { bot } from './conversations';

export interface Typing {
  /** What the person types after the mention, or all of it if it holds `@Rookery`. */
  text: string;
  /** Leaves the bot out. It still hears the message, as with resource-specific consent. */
  unaddressed?: boolean;
  /** Replaces what follows the bot's mention in the HTML body only, as a paste does. */
  html?: string;
  /** Sends one tag and one entity for each word of a name. The bot's name gains a word. */
  splitMentions?: boolean;
  /** The text of an earlier message that this one quotes. */
  quote?: string;
  /** `blockquote`, the older form, by default. */
  quoteForm?: 'blockquote' | 'entity';
}

export interface TypedMessage {
  /** The parts of the activity that the bot receives. */
  wire: { text: string; textFormat: 'plain'; attachments: object[]; entities: object[] };
  /** What people see in the channel. */
  shown: MessageActivity;
}

const MENTION_SPAN = /<span [^>]*Mention[^>]*>(.*?)<\/span>/g;

/** Turns typing into the two bodies and the entities that Teams makes of it. */
export function typeMessage(typing: Typing, people: readonly Person[]): TypedMessage {
  const mentions: { type: 'mention'; text: string; mentioned: { id: string; name: string } }[] = [];
  const mentionable = people.map(({ teamsId, name }) => ({ id: teamsId, name }));

  const tag = (id: string, name: string) => {
    const text = `<at>${name}</at>`;
    const index = mentions.push({ type: 'mention', text, mentioned: { id, name } }) - 1;
    const attributes = `itemtype="http://schema.skype.com/Mention" itemscope="" itemid="${index}"`;
    return { text, html: `<span ${attributes}>${escapeMarkup(name)}</span>` };
  };

  const parts = splitTypedText(typing.text, bot, mentionable, typing.unaddressed).map((piece) => {
    if (piece.kind !== 'mention') return { text: piece.text, html: htmlOf(piece.kind, piece.text) };
    const { id, name } = piece.target;
    const words = id === bot.id ? [name, 'Bot'] : name.split(' ');
    const tags = (typing.splitMentions ? words : [name]).map((word) => tag(id, word));
    return { text: join(tags, 'text', ' '), html: join(tags, 'html', '&nbsp;') };
  });

  const typedHtml = join(parts, 'html', '').replaceAll('</span> ', '</span>&nbsp;');
  const body = typing.html === undefined ? typedHtml : `${parts[0]?.html}&nbsp;${typing.html}`;
  const quote = quoteOf(typing);
  const html = `${quote.html}<p>${body}</p>`;
  return {
    wire: {
      text: quote.text + join(parts, 'text', ''),
      textFormat: 'plain',
      attachments: [{ contentType: 'text/html', content: html }],
      entities: [...mentions, ...quote.entities, CLIENT_INFO],
    },
    shown: {
      type: 'message',
      textFormat: 'xml',
      text: html.replace(MENTION_SPAN, '<at>$1</at>'),
      entities: mentions,
    },
  };
}

const CLIENT_INFO = { type: 'clientInfo', locale: 'en-GB', platform: 'Web', timezone: 'UTC' };

function join(
  parts: { text: string; html: string }[],
  body: 'text' | 'html',
  glue: string,
): string {
  return parts.map((part) => part[body]).join(glue);
}

function htmlOf(kind: 'text' | 'email' | 'url', text: string): string {
  const escaped = escapeMarkup(text);
  if (kind === 'text') return escaped.replaceAll('\n', '<br>');
  const href = (kind === 'email' ? 'mailto:' : '') + escaped.replaceAll('"', '&quot;');
  return `<a href="${href}">${escaped}</a>`;
}

function quoteOf({ quote, quoteForm }: Typing): { text: string; html: string; entities: object[] } {
  if (!quote) return { text: '', html: '', entities: [] };
  const { teamsId: senderId, name: senderName } = cast.people.max;
  const messageId = String(Date.now() - 60_000);
  if (quoteForm === 'entity') {
    const placeholder = `<quoted messageId="${messageId}"/>`;
    const quotedReply = { messageId, senderId, senderName, preview: quote, isReplyDeleted: false };
    const entities = [{ type: 'quotedReply', quotedReply }];
    return { text: `${placeholder} `, html: placeholder, entities };
  }
  return {
    // The harder case for a reader: in `text`, nothing marks the quoted words as quoted.
    text: `${senderName}\n${quote}\n`,
    html:
      `<blockquote itemscope="" itemtype="http://schema.skype.com/Reply" itemid="${messageId}">` +
      `<strong itemprop="mri" itemid="${senderId}">${senderName}</strong>` +
      `<p itemprop="preview">${escapeMarkup(quote)}</p></blockquote>`,
    entities: [],
  };
}
