import { digest } from '@rookery/runtime';
import type { ChatMessage, Span } from '@rookery/schemas';
import { layOut, spanText } from '../chat';

const CONTENT_LIMIT = 2000;
const SUPPRESS_EMBEDS = 1 << 2;
/** What starts markup, a mention, an emoji, a link, an invitation or a list. */
const MEANINGFUL = /[\\*_~`|<>#[\]@:/+-]|(?<=\d)\.(?!\S)/g;

export interface Rendered {
  content: string;
  allowed_mentions: { parse: []; users: string[] };
  flags: number;
}

/** A message has no field that both survives and can be read back, so its key is in small print. */
export function referenceLine(key: string): string {
  return `\n-# ref ${digest(key).slice(0, 8)}`;
}

/** Nobody is notified but those whom the message names with a `ping`, whatever its words are. */
export function renderForDiscord(message: ChatMessage, key: string): Rendered {
  const reference = referenceLine(key);
  const spans = layOut(message, CONTENT_LIMIT - reference.length, (span) => markup(span).length);
  return {
    content: (spans.map(markup).join('') + reference).toWellFormed(),
    allowed_mentions: { parse: [], users: [...new Set(spans.flatMap((s) => pinged(s) ?? []))] },
    flags: SUPPRESS_EMBEDS,
  };
}

function markup(span: Span): string {
  if (typeof span === 'string') return span.replace(MEANINGFUL, '\\$&');
  if ('bold' in span) return span.bold && `**${markup(span.bold)}**`;
  if ('time' in span) return `<t:${Math.floor(span.time / 1000)}:f>`;
  if ('link' in span) {
    // A label shows its backslashes, so what would need one is left out.
    const label = span.label.replace(/[\\*_~`|<>[\]@\s]+/g, ' ');
    return `[${label}](<${span.link.replace(/[\s<>]/g, encodeURIComponent)}>)`;
  }
  const id = pinged(span);
  return id ? `<@${id}>` : markup(spanText(span, 'UTC'));
}

function pinged(span: Span): string | undefined {
  const isPing = typeof span === 'object' && 'ping' in span && span.ping.platform === 'discord';
  return isPing ? span.ping.id : undefined;
}
