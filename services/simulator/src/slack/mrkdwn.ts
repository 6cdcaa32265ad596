import { unescapeMarkup } from '../core/markup';
import type { Inline, TextObject } from './block-kit';

// Shared with the playground, so nothing here may need Node.

const TOKEN = /<([^<>]+)>/;
const STYLED = /(?<![\p{L}\d])(\*[^*\n]+\*|_[^_\n]+_|~[^~\n]+~|`[^`\n]+`)(?![\p{L}\d])/u;
const BARE_BROADCAST = /(?<![\p{L}\d])@(here|channel|everyone)\b/gu;
const STYLES: Record<string, string> = { '*': 'bold', _: 'italic', '~': 'strike', '`': 'code' };

/** Turns either kind of text object into the elements of rich text. */
export function inlinesOf({ type, text, verbatim }: TextObject): Inline[] {
  if (type === 'plain_text') return [{ type: 'text', text }];
  const tokens: string[] = [];
  // Tokens step aside while styles are read: an underscore in a link is not emphasis.
  const aside = (token: string) => `<${tokens.push(token) - 1}>`;
  let masked = text.replace(new RegExp(TOKEN, 'g'), (_, token: string) => aside(token));
  if (!verbatim) masked = masked.replace(BARE_BROADCAST, (_, range) => aside(`!${range}`));

  return masked.split(STYLED).flatMap((run, runIndex) => {
    const styleName = runIndex % 2 ? STYLES[run.charAt(0)] : undefined;
    const style = styleName ? { [styleName]: true } : undefined;
    return (style ? run.slice(1, -1) : run).split(TOKEN).flatMap((piece, index): Inline[] => {
      if (index % 2) return [{ ...readToken(tokens[Number(piece)] ?? piece), style }];
      return piece ? [{ type: 'text', text: unescapeMarkup(piece), style }] : [];
    });
  });
}

function readToken(token: string): Inline {
  const [target = '', label] = unescapeMarkup(token).split(/\|(.*)/s);
  const [command, argument = '', format = ''] = target.split('^');
  if (target.startsWith('@')) return { type: 'user', user_id: target.slice(1) };
  if (target.startsWith('#')) return { type: 'channel', channel_id: target.slice(1) };
  if (command === '!subteam') return { type: 'usergroup', usergroup_id: argument };
  if (command === '!date') {
    return { type: 'date', timestamp: Number(argument), format, fallback: label };
  }
  const range = (['here', 'channel', 'everyone'] as const).find((name) => command === `!${name}`);
  return range ? { type: 'broadcast', range } : { type: 'link', url: target, text: label };
}

/** `names` maps the ids of people, groups and channels to what Slack shows for them. */
export function visibleText(inline: Inline, names: Record<string, string>): string {
  switch (inline.type) {
    case 'text':
      return inline.text;
    case 'link':
      return inline.text ?? inline.url;
    case 'user':
      return `@${names[inline.user_id] ?? inline.user_id}`;
    case 'usergroup':
      return `@${names[inline.usergroup_id] ?? inline.usergroup_id}`;
    case 'channel':
      return `#${names[inline.channel_id] ?? inline.channel_id}`;
    case 'broadcast':
      return `@${inline.range}`;
    case 'emoji':
      return `:${inline.name}:`;
    case 'date':
      return inline.fallback ?? new Date(inline.timestamp * 1000).toUTCString();
  }
}
