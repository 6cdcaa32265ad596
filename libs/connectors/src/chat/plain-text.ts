import type { ChatMessage, Line, Span } from '@rookery/schemas';
import { DateTime } from 'luxon';

export function spanText(span: Span, timezone: string): string {
  if (typeof span === 'string') return span;
  if ('bold' in span) return span.bold;
  if ('link' in span) return span.label;
  if ('ping' in span) return span.ping.name;
  if ('pingSlackGroup' in span) return 'approvers';
  const time = DateTime.fromMillis(span.time, { zone: timezone, locale: 'en-GB' });
  return time.toFormat('ccc d LLL yyyy, HH:mm ZZZZ');
}

/** What a notification shows. */
export function summarize(message: ChatMessage, timezone: string): string {
  const lines: Line[] =
    'card' in message ? [[message.card.title], ...message.card.status] : message.lines;
  return lines.map((line) => line.map((span) => spanText(span, timezone)).join('')).join('\n');
}

/** Cuts text to `limit` UTF-16 units, never through a character. */
export function truncate(text: string, limit: number): string {
  if (text.length <= limit) return text;
  return `${text.slice(0, limit - 1).replace(/[\uD800-\uDBFF]$/, '')}…`;
}

export const QUOTE_LIMIT = 1500;
export const NOTE_LIMIT = 500;
