import type { AnalyticsOrder, Command } from '@rookery/schemas';
import type { Message } from '../tokens/token';

const FIXED: [RegExp, AnalyticsOrder][] = [
  [/^(analytics( status| help)?|privacy)$/, { verb: 'about' }],
  [
    /^(wh(ich|at) channels (do you read|are( you)?( being)? read(ing)?))( and .*)?$/,
    { verb: 'about' },
  ],
  [
    /^what( data)? (do you|is) (keep|kept|store|stored|read)( here| about (me|us))?$/,
    { verb: 'about' },
  ],
  [/^(do you read|are you reading) this channel$/, { verb: 'about' }],
  [/^analytics terms$/, { verb: 'terms' }],
  [/^(analytics accept( the)? terms|accept( the)? analytics terms)$/, { verb: 'accept' }],
  [/^(analytics (disable|off)|disable analytics)( here)?$/, { verb: 'disable' }],
  [/^analytics e?mail off$/, { verb: 'mail', wanted: false }],
  [/^analytics e?mail on$/, { verb: 'mail', wanted: true }],
];

const ENABLE = /^(?:analytics enable(?: for)?|enable analytics(?: here)?(?: for|(?=$)))(?: (.+))?$/;
const MODE = /^(.*?),? ?\b(?:in )?(aggregate|detailed)(?: mode)?$/;

/** Only whole phrases count, so "analytics is broken, fix it" is left to the other readers. */
export function readAnalytics({ text }: Message): Command | undefined {
  const words = text
    .toLowerCase()
    .split(/\s+/)
    .join(' ')
    .replace(/^[ ,:]*(please )?|(,? please)?[ .!?]{0,8}$/g, '');
  const order = FIXED.find(([pattern]) => pattern.test(words))?.[1] ?? readEnable(words);
  return order && { intent: 'analytics', order };
}

function readEnable(words: string): AnalyticsOrder | undefined {
  const match = ENABLE.exec(words);
  if (!match) return undefined;
  const rest = match[1] ?? '';
  const [, team = rest, mode] = MODE.exec(rest) ?? [];
  return { verb: 'enable', team, mode: mode === 'detailed' ? mode : 'aggregate' };
}
