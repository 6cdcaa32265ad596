import type { ChatMessage, Span } from '@rookery/schemas';
import { type Activity, CardFactory, type Mention } from 'botbuilder';
import { spanText, summarize, truncate } from '../chat';
import { renderAdaptiveCard } from './adaptive-card';

/** Text goes as escaped HTML, so that Teams finds no Markdown in users' words. */
export function renderForTeams(
  message: ChatMessage,
  key: string,
  timezone: string,
): Partial<Activity> {
  if ('card' in message) {
    return {
      type: 'message',
      summary: truncate(summarize(message, timezone), 200),
      attachments: [CardFactory.adaptiveCard(renderAdaptiveCard(message.card, key, timezone))],
    };
  }

  const entities: Mention[] = [];
  const html = (span: Span): string => {
    const text = escapeHtml(spanText(span, timezone));
    if (typeof span === 'string') return text;
    if ('bold' in span) return `<b>${text}</b>`;
    if ('link' in span) return `<a href="${escapeHtml(span.link)}">${text}</a>`;
    if (!('ping' in span) || span.ping.platform !== 'teams') return text;
    const { id, name } = span.ping;
    entities.push({ type: 'mention', text: `<at>${text}</at>`, mentioned: { id, name } });
    return `<at>${text}</at>`;
  };
  const text = message.lines.map((line) => line.map(html).join('')).join('<br>');
  return { type: 'message', textFormat: 'xml', text, entities };
}

function escapeHtml(text: string): string {
  return text
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
    .replaceAll('"', '&quot;');
}
