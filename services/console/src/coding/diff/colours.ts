// Loaded when a diff is first shown, as the grammars are large.
import highlighter from 'highlight.js/lib/common';
import type { Hunk, Line } from './patch';

export interface Token {
  text: string;
  className?: string;
}

export type Colours = Map<Line, Token[]>;

/** Some grammars take very long over minified code. */
const LONGEST_LINE = 1000;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', '#x27': "'" };

/** Each side of a hunk is read as a whole, so that a comment or a string can span lines. */
export function colour(path: string, hunks: Hunk[]): Colours {
  const colours: Colours = new Map();
  const language = path.split(/[./]/).at(-1) ?? '';
  if (!highlighter.getLanguage(language)) return colours;

  for (const { lines } of hunks) {
    if (lines.some(({ text }) => text.length > LONGEST_LINE)) continue;
    for (const otherSide of ['add', 'del']) {
      const side = lines.filter(({ type }) => type !== otherSide);
      const code = side.map(({ text }) => text).join('\n');
      const tokens = tokensOf(highlighter.highlight(code, { language }).value);
      side.forEach((line, index) => colours.set(line, tokens[index] ?? [{ text: line.text }]));
    }
  }
  return colours;
}

/** Turns the highlighter's markup back into text, line by line. No markup ever reaches the page. */
function tokensOf(markup: string): Token[][] {
  let line: Token[] = [];
  const lines = [line];
  const open: string[] = [];
  for (const [piece, className] of markup.matchAll(/<span class="([^"]*)">|<\/span>|\n|[^<\n]+/g)) {
    if (className !== undefined) open.push(className);
    else if (piece === '</span>') open.pop();
    else if (piece === '\n') lines.push((line = []));
    else {
      const text = piece.replace(/&([#\w]+);/g, (entity, name: string) => ENTITIES[name] ?? entity);
      line.push({ text, className: open.at(-1) });
    }
  }
  return lines;
}
