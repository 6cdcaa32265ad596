import { type ChatMessage, type Choice, choiceSchema, type Span } from '@rookery/schemas';
import type { InlineKeyboardMarkup, MessageEntity } from 'grammy/types';
import { layOut, spanText } from '../chat';

const TEXT_LIMIT = 4096;
/** Telegram finds mentions and commands in any text, unless something invisible parts them. */
const MENTION_OR_COMMAND = /(?<![\p{L}\p{N}_])@|(?<![\p{L}\p{N}_/<>])\/(?!\/)/gu;
const WORD_JOINER = '\u2060';

export interface Rendered {
  text: string;
  entities: MessageEntity[];
  link_preview_options: { is_disabled: true };
  reply_markup: InlineKeyboardMarkup;
}

/** Styles go as entities, beside the text, so that there is no markup to escape. */
export function renderForTelegram(message: ChatMessage, timezone: string): Rendered {
  const wordsOf = (span: Span): string =>
    spanText(span, timezone).toWellFormed().replace(MENTION_OR_COMMAND, `$&${WORD_JOINER}`);
  let text = '';
  const entities: MessageEntity[] = [];
  for (const span of layOut(message, TEXT_LIMIT, (each) => wordsOf(each).length)) {
    const words = wordsOf(span);
    const entity = words && entityFor(span, { offset: text.length, length: words.length });
    if (entity) entities.push(entity);
    text += words;
  }
  const buttons = 'card' in message ? message.card.buttons : [];
  const inline_keyboard = buttons.map(({ label, choice: { job, number, verb } }) => [
    { text: label, callback_data: `${job} ${number} ${verb}` },
  ]);
  return {
    text,
    entities,
    link_preview_options: { is_disabled: true },
    reply_markup: { inline_keyboard },
  };
}

/** A client can send any data, and not only a button's. */
export function choiceIn(data: string): Choice | undefined {
  const [job, number, verb] = data.split(' ');
  return choiceSchema.safeParse({ job, number: Number(number), verb }).data;
}

function entityFor(span: Span, at: { offset: number; length: number }): MessageEntity | undefined {
  if (typeof span === 'string') return undefined;
  if ('bold' in span) return { type: 'bold', ...at };
  if ('link' in span) return { type: 'text_link', url: span.link, ...at };
  if ('ping' in span && span.ping.platform === 'telegram')
    return { type: 'text_link', url: `tg://user?id=${span.ping.id}`, ...at };
  return undefined;
}
