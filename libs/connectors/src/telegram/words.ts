import { linkToken, mentionToken, textToken } from '../chat';
import { type Entity, handleOf, type Message, nameOf } from './updates';

/** A stretch of a message, with the entity that gives it a meaning. */
export interface Piece {
  text: string;
  entity?: Entity;
}

const DISOWNED = ['blockquote', 'expandable_blockquote', 'strikethrough'];
const MEANINGFUL = [...DISOWNED, 'mention', 'text_mention', 'text_link', 'pre'];

/** The sender's own words: nothing forwarded, quoted or struck out. Offsets count UTF-16 units, as `slice` does. */
export function ownWords(message: Message): Piece[] {
  if (message.forward_origin) return [];
  const text = message.text ?? message.caption ?? '';
  const entities = (message.entities ?? message.caption_entities ?? []).filter(({ type }) =>
    MEANINGFUL.includes(type),
  );
  const rank = ({ type }: Entity): number => MEANINGFUL.indexOf(type);
  entities.sort((a, b) => a.offset - b.offset || b.length - a.length || rank(a) - rank(b));

  const pieces: Piece[] = [];
  let read = 0;
  for (const entity of entities) {
    if (entity.offset < read) continue; // It lies within the one before.
    pieces.push({ text: text.slice(read, entity.offset) });
    read = entity.offset + entity.length;
    if (!DISOWNED.includes(entity.type))
      pieces.push({ text: text.slice(entity.offset, read), entity });
  }
  return [...pieces, { text: text.slice(read) }];
}

/** Whom a piece mentions: by handle wherever there is one, since a plain mention gives no id. */
export function mentioned({ text, entity }: Piece): { id: string; bot: boolean } | undefined {
  if (entity?.type === 'mention') return { id: text.toLowerCase(), bot: /bot$/i.test(text) };
  const user = entity?.user;
  return user && { id: handleOf(user) ?? String(user.id), bot: user.is_bot };
}

export function commandText(pieces: Piece[], botHandle: string): string {
  const token = (piece: Piece): string => {
    const { text, entity } = piece;
    if (mentioned(piece)?.id === botHandle) return mentionToken(botHandle);
    if (entity?.user) return mentionToken(String(entity.user.id), nameOf(entity.user));
    if (entity?.type === 'mention') return mentionToken(textToken(text.toLowerCase()), text);
    if (entity?.url) return linkToken(entity.url, text);
    return textToken(entity?.type === 'pre' ? `\`\`\`\n${text}\n\`\`\`` : text);
  };
  return pieces.map(token).join('');
}
