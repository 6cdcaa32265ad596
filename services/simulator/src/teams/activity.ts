import { Parser } from 'htmlparser2';
import { z } from 'zod';
import { escapeMarkup } from '../core/markup';
import type { Revision } from '../core/seen-message';
import { actionsOf, ADAPTIVE_CARD, cardText, type CardNode } from './adaptive-card';

const cardAttachment = z.looseObject({
  contentType: z.literal(ADAPTIVE_CARD),
  content: z.looseObject({
    type: z.literal('AdaptiveCard'),
    version: z.string().regex(/^1\.[0-6]$/),
  }),
});

const entity = z.looseObject({
  type: z.string(),
  text: z.string().optional(),
  mentioned: z.looseObject({ id: z.string(), name: z.string().optional() }).optional(),
});

/** The content of a message. Whatever else a sender supplies, an `id` included, is dropped. */
export const messageActivity = z
  .object({
    type: z.literal('message'),
    text: z.string().optional(),
    textFormat: z.enum(['plain', 'markdown', 'xml']).optional(),
    summary: z.string().optional(),
    attachments: z.array(cardAttachment).optional(),
    entities: z.array(entity).optional(),
    channelData: z.unknown().optional(),
  })
  .refine(({ text, attachments }) => text || attachments?.length, 'needs text or an attachment')
  .refine(
    ({ text = '', entities = [] }) =>
      entities.every((one) => one.type !== 'mention' || (one.text && text.includes(one.text))),
    'has a mention entity whose text is not in the message',
  );

export type MessageActivity = z.infer<typeof messageActivity>;

export function cardsOf({ attachments = [] }: MessageActivity): CardNode[] {
  return attachments.map(({ content }) => content);
}

export function htmlOf({ text = '', textFormat }: MessageActivity): string {
  if (textFormat === 'xml') return text;
  return escapeMarkup(text)
    .replace(/&lt;(\/?at)&gt;/g, '<$1>')
    .replaceAll('\n', '<br>');
}

export function readActivity(raw: MessageActivity): Revision<MessageActivity> {
  const cards = cardsOf(raw);
  const cardEntities = cards.flatMap(
    (card) => z.object({ entities: z.array(entity) }).safeParse(card.msteams).data?.entities ?? [],
  );
  const pings = [...(raw.entities ?? []), ...cardEntities].flatMap(
    (one) => one.mentioned?.id ?? [],
  );
  return {
    plainText: [textOfHtml(htmlOf(raw)), ...cards.map(cardText)].filter(Boolean).join('\n'),
    buttons: [...new Set(cards.flatMap((card) => actionsOf(card)).map(({ title }) => title))],
    pings: [...new Set(pings)],
    raw,
  };
}

const LINE_ENDING_TAGS = ['br', 'p', 'div', 'li', 'blockquote'];

function textOfHtml(html: string): string {
  let text = '';
  new Parser({
    onopentagname: (tag) => (text += tag === 'at' ? '@' : ''),
    ontext: (piece) => (text += piece),
    onclosetag: (tag) => (text += LINE_ENDING_TAGS.includes(tag) ? '\n' : ''),
  }).end(html);
  return text.replaceAll('\u00a0', ' ').trim();
}
