import { createContext, use, type ReactNode } from 'react';
import type { Inline, TextObject } from '../../src/slack/block-kit';
import { inlinesOf, visibleText } from '../../src/slack/mrkdwn';
import { SafeLink } from '../chat/safe-link';

export const SlackNames = createContext<Record<string, string>>({});

const STYLES = ['bold', 'italic', 'strike', 'code'];

export function SlackText({ text }: { text: TextObject }): ReactNode {
  return <Inlines inlines={inlinesOf(text)} />;
}

export function Inlines({ inlines }: { inlines: Inline[] }): ReactNode {
  const names = use(SlackNames);
  return inlines.map((inline, index) => (
    <span key={index} className={STYLES.filter((style) => inline.style?.[style]).join(' ')}>
      {contentOf(inline, visibleText(inline, names))}
    </span>
  ));
}

function contentOf(inline: Inline, text: string): ReactNode {
  switch (inline.type) {
    case 'text':
    case 'emoji':
      return text;
    case 'link':
      return <SafeLink href={inline.url}>{text}</SafeLink>;
    case 'date':
      return formatDate(new Date(inline.timestamp * 1000), inline.format) ?? text;
    default:
      return <span className="mention">{text}</span>;
  }
}

const DATE_TOKENS: Record<string, Intl.DateTimeFormatOptions> = {
  date: { dateStyle: 'long' },
  date_num: { dateStyle: 'short' },
  date_short: { dateStyle: 'medium' },
  date_long: { dateStyle: 'full' },
  time: { timeStyle: 'short' },
  time_secs: { timeStyle: 'medium' },
};

/** In the reader's time zone, as Slack does. Undefined if the format needs its fallback. */
function formatDate(date: Date, format: string): string | undefined {
  const text = format.replace(/\{(\w+?)(?:_pretty)?\}/g, (token, name: string) =>
    DATE_TOKENS[name] ? date.toLocaleString(undefined, DATE_TOKENS[name]) : token,
  );
  return text.includes('{') ? undefined : text;
}
