import { foldCharacters } from './characters';
import { embed, type Embed, type Markup } from './embeds';
import { renderLink } from './links';

const CONTROL_SEQUENCE = /<((?:[@#!]|[a-z]{2,12}:)[^<>\n]*)>|&(?:amp|lt|gt);/gi;
const ESCAPES: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>' };

const unescape = (text: string) =>
  text.replace(/&(?:amp|lt|gt);/g, (escape) => ESCAPES[escape] ?? escape);

/** Reads tokens and escapes in one pass, so that a typed "&lt;@U1&gt;" never becomes a mention. */
export function readSlack(source: string): Markup {
  const embeds: Embed[] = [];
  const text = foldCharacters(source).replace(CONTROL_SEQUENCE, (match, token?: string) =>
    token === undefined ? unescape(match) : renderToken(embeds, unescape(token)),
  );
  return { text, embeds };
}

function renderToken(embeds: Embed[], token: string): string {
  const [target = '', ...rest] = token.split('|');
  const label = rest.join('|');
  const id = target.slice(1);
  const name = label.replace(/^[@#]/, '');

  switch (target[0]) {
    case '@':
      return embed(embeds, { kind: 'mention', id, text: `@${name || id}`, ...(name && { name }) });
    case '#':
      return `#${name || id}`;
    case '!':
      if (id.startsWith('date^')) return label;
      return embed(embeds, { kind: 'group', text: `@${name || id.replace('subteam^', '')}` });
    default:
      return renderLink(embeds, target, label);
  }
}
