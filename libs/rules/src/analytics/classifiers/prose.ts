const MAX_SCANNED_CHARS = 16_000;
const HEAD_CHARS = 1_500;
const TAIL_CHARS = 500;

const MAY_HOLD_MARKUP = /[`>"“’@]|&gt;|:\/\/|www\./;
const REPLACEMENTS: readonly (readonly [RegExp, string])[] = [
  [/```[^]*?(?:```|$)/g, '\n'],
  [/^ {0,3}(?:>|&gt;).*/gm, '_quote'],
  [/`[^`\n]+`/g, ' _code '],
  [/\b(?:https?:\/\/|www\.)\S*[^\s.,?!)]/g, ' _link '],
  [/["“][^"“”\n]{1,200}["”]/g, ' _quoted '],
  [/(?:<!|\B@)(?:here|channel|everyone|all|team)\b>?/g, '_everyone'],
  [/<@[\w|.-]{1,80}>|\B@\w+(?:[.-]\w+)*/g, '_mention'],
  [/’/g, "'"],
];

/**
 * What the author says in their own voice: code, quotations, links and mentions become
 * placeholders. A long text keeps its start and its end, which is where people ask and conclude.
 */
export function toProse(text: string): string {
  let prose = text.slice(0, MAX_SCANNED_CHARS);
  if (MAY_HOLD_MARKUP.test(prose)) {
    for (const [markup, placeholder] of REPLACEMENTS) prose = prose.replace(markup, placeholder);
  }
  if (prose.length <= HEAD_CHARS + TAIL_CHARS) return prose;
  return `${prose.slice(0, HEAD_CHARS)}\n${prose.slice(-TAIL_CHARS)}`;
}

/** The words, question marks and exclamation marks of lower-case prose. */
export function toWords(prose: string): string[] {
  return prose.match(/[\wà-ž]+(?:'[a-z]+)?|[?!]/g) ?? [];
}

export interface Sentence {
  /** In lower case. */
  text: string;
  words: string[];
}

export function toSentences(prose: string): Sentence[] {
  const sentences: Sentence[] = [];
  for (const part of prose.toLowerCase().split(/(?<=[.?!]) +|\n/)) {
    const words = toWords(part);
    if (words.length > 0) sentences.push({ text: part.trim(), words });
  }
  return sentences;
}

/** Splits a list that is written as running text. */
export function wordList(list: string): string[] {
  return list.trim().split(/\s+/);
}

/** A pattern that may be laid out over several lines: a line break and its indent are ignored. */
export function pattern(parts: TemplateStringsArray, ...inserts: (string | RegExp)[]): RegExp {
  const sources = inserts.map((insert) => (insert instanceof RegExp ? insert.source : insert));
  return new RegExp(String.raw(parts, ...sources).replace(/\n */g, ''));
}
