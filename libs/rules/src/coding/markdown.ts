const ZERO_WIDTH_SPACE = '\u200B';
const LINE_BREAK = /\r\n|[\n\r\u0085\u2028\u2029]/;
/** Control characters other than the tab, and those that reverse the direction of text. */
const UNPRINTABLE = /(?!\t)[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu;

const ISSUE = String.raw`(?:[\w.-]{1,100}/[\w.-]{1,100})?#\d|gh-\d|https?://\S{1,300}/(?:issues|pull)/\d`;
const CLOSING_KEYWORD = new RegExp(
  String.raw`(?<![a-z])(?:close[sd]?|fix(?:e[sd])?|resolve[sd]?)(?:[:\s]+|(?=#))(?=${ISSUE})`,
  'gi',
);
const BULLET = /^(\s*)([-*+]|\d{1,9}[.)])[ \t]+(?=\S)/;

export function printableLines(text: string): string[] {
  return text.split(LINE_BREAK).map((line) => line.replace(UNPRINTABLE, '').trimEnd());
}

/** GitHub closes an issue only if the keyword comes right before it: "fixes issue #1" just links. */
export function withoutClosingKeywords(text: string): string {
  return text.replace(CLOSING_KEYWORD, (keyword) => `${keyword.trimEnd()} issue `);
}

/** Text that GitHub shows as it was written, keeping its lines and bullets, and does not act on. */
export function asMarkdownText(text: string): string {
  const lines = withoutClosingKeywords(printableLines(text).join('\n')).split('\n');
  return lines.map(asLine).join('\n');
}

function asLine(line: string): string {
  const [bullet = '', indent, marker] = BULLET.exec(line) ?? [];
  const opening = marker ? `${indent ? '  ' : ''}${marker} ` : '';
  return opening + escape(line.slice(bullet.length).trimStart());
}

function escape(text: string): string {
  return (
    text
      .replace(/[\\`*[\]~|$]|(?<![a-z\d])_|_(?![a-z\d])/gi, '\\$&')
      .replace(/^(?:#(?!\d)|[-+=:])/, '\\$&')
      .replace(/&(?=#|\w{1,32};)/g, '&amp;')
      .replaceAll('<', '&lt;')
      .replace(/^>/, '&gt;')
      // Mentions are found after Markdown is rendered, so a backslash would not stop one.
      .replace(/(?<![a-z\d])@/gi, `@${ZERO_WIDTH_SPACE}`)
  );
}

/** A code block whose fence is longer than any run of backticks inside it. */
export function fenced(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}\n${text}${text.endsWith('\n') ? '' : '\n'}${fence}`;
}

/** At most `limit` characters, the note included. It takes the middle's place, on its own line. */
export function headAndTail(
  text: string,
  limit: number,
  note: (omitted: number) => string,
): string {
  if (text.length <= limit) return text;
  const room = limit - `\n${note(text.length)}\n`.length;
  if (room <= 0) return startOf(note(text.length), limit);

  const head = startOf(text, Math.ceil(room / 2));
  const tail = text.slice(text.length - Math.floor(room / 2)).replace(/^[\uDC00-\uDFFF]/, '');
  return `${head}\n${note(text.length - head.length - tail.length)}\n${tail}`;
}

/** Never ends in half of a surrogate pair, which an API would refuse. */
export function startOf(text: string, length: number): string {
  return text.slice(0, Math.max(0, length)).replace(/[\uD800-\uDBFF]$/, '');
}
