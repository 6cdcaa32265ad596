const ESCAPES: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>' };

const QUOTE = String.raw`^(?:&gt;){3}[^]*|^&gt;.*\n?`;
const TOKEN = '<([^<>]*)>';
const CODE = '(`{3}|`)([^`]+)\\2';
const STYLED = String.raw`(?<![\p{L}\d])([*_~])(?=\S)((?:<[^<>]*>|(?!\4)[^\n<])+)(?<=\S)\4(?![\p{L}\d])`;

// Each is read in one pass, so that a typed "&lt;@U1&gt;" is no mention.
const MARKUP = new RegExp([QUOTE, TOKEN, CODE, STYLED, '&\\w+;'].join('|'), 'gmu');
const MARKUP_IN_CODE = new RegExp(`${TOKEN}|&\\w+;`, 'g');

/** A message's own words, without mrkdwn or quotes. `nameOf` is called for each user mentioned. */
export function plainText(mrkdwn: string, nameOf: (userId: string) => string): string {
  const unescape = (text: string): string => text.replace(/&\w+;/g, (one) => ESCAPES[one] ?? one);
  const readToken = (token: string): string => {
    const [target = '', label] = unescape(token).split(/\|(.*)/s);
    if (target.startsWith('@')) return `@${nameOf(target.slice(1))}`;
    if (target.startsWith('#')) return `#${label || 'channel'}`;
    if (target.startsWith('!subteam')) return label || '@group';
    return label || target.replace(/^!/, '@').replace(/^mailto:/, '');
  };
  const readCode = (code: string): string =>
    code.replace(MARKUP_IN_CODE, (match, token?: string) =>
      token === undefined ? unescape(match) : readToken(token),
    );
  const read = (text: string): string =>
    text.replace(MARKUP, (match, ...[token, , code, , styled]: (string | undefined)[]) => {
      if (token !== undefined) return readToken(token);
      if (code !== undefined) return readCode(code);
      if (styled !== undefined) return read(styled);
      // What is left is one escape, or a quote.
      return /^&\w+;$/.test(match) ? unescape(match) : '';
    });
  return read(mrkdwn).trim();
}

export function mentionsUser(mrkdwn: string, userId: string): boolean {
  return mrkdwn.includes(`<@${userId}>`) || mrkdwn.includes(`<@${userId}|`);
}
