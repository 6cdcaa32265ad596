import type { Card, ChatMessage, Line, Span } from '@rookery/schemas';
import { QUOTE_LIMIT, truncate } from './plain-text';

export const TONE_MARKS: Record<Card['tone'], string> = {
  waiting: '⏳',
  good: '✅',
  bad: '⛔',
  neutral: '⚪',
};

/** Below this, a shortened passage no longer says anything. */
const SHORTEST_PASSAGE = 100;

/**
 * Lays a message out as one run of text, of at most `limit` by the platform's own `measure`. The
 * longest passages are shortened first, since the last line often says what to do next.
 */
export function layOut(
  message: ChatMessage,
  limit: number,
  measure: (span: Span) => number,
): Span[] {
  const lines = 'card' in message ? linesOf(message.card) : message.lines;
  const whole = lines.flatMap((line, index) => (index === 0 ? line : ['\n', ...line]));
  let spans = whole;
  for (let longest = limit; longest >= SHORTEST_PASSAGE; longest = Math.floor(longest * 0.9)) {
    spans = whole.map((span) => shortened(span, longest));
    if (spans.reduce((length, span) => length + measure(span), 0) <= limit) return spans;
  }
  let room = limit - measure('…');
  return [...spans.filter((span) => (room -= measure(span)) >= 0), '…'];
}

function linesOf({ title, facts, quote, tone, status: [headline = [], ...rest] }: Card): Line[] {
  return [
    [{ bold: title }],
    ...facts.map(({ label, value }) => [{ bold: `${label}:` }, ' ', ...value]),
    ...(quote ? [[`“${truncate(quote, QUOTE_LIMIT)}”`]] : []),
    [`${TONE_MARKS[tone]} `, ...headline],
    ...rest,
  ];
}

function shortened(span: Span, limit: number): Span {
  if (typeof span === 'string') return truncate(span, limit);
  return 'bold' in span ? { bold: truncate(span.bold, limit) } : span;
}
