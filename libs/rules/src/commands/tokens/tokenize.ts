import { comparable, UNREADABLE } from '../markup/characters';
import { MARKER, type Embed, type Markup } from '../markup/embeds';
import { questions } from '../questions';
import { readAddress } from './address';
import type { Meaning, Message, Token } from './token';

const LEXEME = new RegExp(
  [
    /\uE000(?<slot>\d+)\uE001/u,
    /(?<space>[ \t]+)/u,
    /(?<quote>`+|["“”„«»])/u,
    /(?<bullet>(?<=(?:^|\n)[ \t]{0,8})(?:[-*–—](?=[ \t\uE000])|\d{1,3}[.)](?=[ \uE000]))|[•◦▪‣·●])/u,
    /(?<link>(?:https?:\/\/|www\.)[^\s<>\uE000]*[^\s<>\uE000.,;!?)])/u,
    /(?<emoji>(?<![\p{L}\d]):[a-z\d_+-]{1,40}:|:-?[)D](?!\w)|\p{Extended_Pictographic}\p{Emoji_Modifier}?)/u,
    /(?<run>\d{1,2}:\d\d(?:[ap]m)?|[^\s,;:<>()[\]"“”„«»`|!?—–…•、。\p{Extended_Pictographic}\uE000\uFFFD]+)/u,
    /[^]/u,
  ]
    .map(({ source }) => source)
    .join('|'),
  'giu',
);

/** Formatting and punctuation that cling to a word. */
const CLINGING = "*_'‘’.-+&#~";
const FORMATTING = /^[*_'‘’]$/;
const SAME_MARK: Record<string, string> = {
  '—': '-',
  '–': '-',
  '…': '.',
  '。': '.',
  '、': ',',
  '[': '(',
  ']': ')',
};
const REFUSING_EMOJI = /^(?:[❌❎✖🚫⛔🛑👎]|:(?:x|-1|thumbsdown|no_entry\w*):)/u;
const EVERYONE = /^@(?:channel|here|everyone|all|team)$/i;
/** Teams ids of channels, teams, bots and tags. */
const NOT_A_PERSON_ID = /^(?:19|28|tag):/;

type Lexeme = [text: string, meaning?: Meaning, key?: string];

/** Splits a message into words, marks and people, and spells out its plain text on the way. */
export function tokenize(markup: Markup): Message {
  const tokens: Token[] = [];
  let text = '';
  let quoted = false;

  for (const match of markup.text.matchAll(LEXEME)) {
    if (match.groups?.['quote']) quoted = !quoted;
    for (const [part, meaning, key] of readLexeme(match, markup.embeds)) {
      const start = text.length;
      text += part;
      if (!meaning) continue;
      const place = { start, end: text.length, quoted };
      tokens.push({ ...meaning, ...place, text: part, key: key ?? `<${meaning.kind}>` });
    }
  }
  return { text, tokens };
}

function readLexeme({ 0: text, groups = {} }: RegExpExecArray, embeds: Embed[]): Lexeme[] {
  const item = groups['slot'] ? embeds[Number(groups['slot'])] : undefined;
  if (item) return [[item.text.replace(MARKER, ''), readEmbed(item)]];
  if (groups['space'] ?? groups['quote']) return [[text]];
  if (groups['bullet']) return [mark(text, '•')];
  if (groups['link']) return [[text, { kind: 'link' }]];
  if (groups['emoji']) return [mark(text, REFUSING_EMOJI.test(text) ? '<refusal>' : '<emoji>')];
  if (groups['run']) return readRun(text);
  if (text === UNREADABLE) return [[text, { kind: 'doubt', question: questions.unreadableMarkup }]];
  return [mark(text)];
}

function mark(text: string, key = SAME_MARK[text] ?? text): Lexeme {
  return FORMATTING.test(text) ? [text] : [text, { kind: 'mark' }, key];
}

function readEmbed(item: Embed): Meaning {
  if (item.text.includes(UNREADABLE))
    return { kind: 'doubt', question: questions.unreadableMarkup };
  switch (item.kind) {
    case 'contact':
      return readAddress(item.address);
    case 'mention': {
      const { id, name, text } = item;
      if (!id) return { kind: 'doubt', question: questions.unknownMention(text) };
      if (NOT_A_PERSON_ID.test(id) || EVERYONE.test(text)) return { kind: 'group' };
      return { kind: 'person', person: { mention: id, ...(name && { name }) } };
    }
    default:
      return item;
  }
}

/** Peels what clings to a run of characters, and reads the rest as a word or an address. */
function readRun(run: string): Lexeme[] {
  if (/^['’]s$/i.test(run)) return [word(run)];

  let from = 0;
  let to = run.length;
  while (to > 0 && CLINGING.includes(run.charAt(to - 1))) to--;
  // An address may really start with "_", and a leading dot means that part of it is missing.
  const kept = run.includes('@') ? (run.includes('_', to) ? '.' : '._') : '';
  while (from < to && CLINGING.includes(run.charAt(from)) && !kept.includes(run.charAt(from)))
    from++;

  const marks = (text: string) => [...text].map((character) => mark(character));
  return [...marks(run.slice(0, from)), ...readCore(run.slice(from, to)), ...marks(run.slice(to))];
}

function readCore(core: string): Lexeme[] {
  if (!core) return [];
  if (!core.includes('@')) return [/[\p{L}\d]/u.test(core) ? word(core) : mark(core)];
  if (EVERYONE.test(core)) return [[core, { kind: 'group' }]];
  if (!/['’]s$/i.test(core)) return [[core, readAddress(core)]];
  const owner = core.slice(0, -2);
  return [[owner, readAddress(owner)], word(core.slice(-2))];
}

function word(text: string): Lexeme {
  return [text, { kind: 'word' }, comparable(text)];
}
