import { wordList } from '../prose';

/** The only words that the network knows by name: those that steer a conversation on any subject. */
export const COMMON_WORDS =
  wordList(`i im ive ill id me my you u youre your we it its that thats this
  there they he them the a an is are was be do does did dont doesnt didnt cant wont not have has had
  can could will would should what whats how why where when which who and but or so if then because
  also just still now again too to of in on for with from at as about like up out all any some one
  no nope yes yeah yep yup ok okay k sure right oh ah hm hmm well lol haha thanks thank thx ty np
  welcome sorry please hi hello hey anyone anybody someone guys everyone here help question problem
  know think see try tried trying need want get got use using work works worked good great cool nice
  maybe mean done go look check same only way something`);

const MAX_CHARS = 400;
const MAX_TOPICS = 16;
const STEM_LETTERS = 5;

export interface Word {
  /** Letters and digits only, so that "@Ann_Lee:" and "ann-lee" are the same word. */
  hash: number;
  stem: number;
  length: number;
  /** Written as a name is: "@ann", "ann:" or "ann,". */
  vocative: boolean;
}

const [SPACE, COMMA, COLON, AT, SEMICOLON, ARROW] = [32, 44, 58, 64, 59, 62];

const isLetterOrDigit = (code: number): boolean =>
  (code >= 97 && code <= 122) ||
  (code >= 48 && code <= 57) ||
  (code >= 0xc0 && code < 0x2000) ||
  (code >= 0x3040 && code < 0xd800);

/** Hashes as it scans, which is faster than cutting strings and leaves no text in the history. */
export function scanWords(text: string): Word[] {
  const lower = text.slice(0, MAX_CHARS).toLowerCase();
  const words: Word[] = [];
  let hash = 0;
  let stem = 0;
  let length = 0;
  let marked = false;
  for (let at = 0; at <= lower.length; at++) {
    const code = at < lower.length ? lower.charCodeAt(at) : SPACE;
    const closesName = code === COMMA || code === COLON || code === SEMICOLON || code === ARROW;
    if (isLetterOrDigit(code)) {
      // 30 bits stay a small integer, which the engine need not allocate.
      hash = Math.imul(hash ^ code, 0x01000193) & 0x3fffffff;
      if (++length <= STEM_LETTERS) stem = hash;
    } else if (code === AT && length === 0) {
      marked = true;
    } else if (code <= SPACE || closesName) {
      if (length > 0) words.push({ hash, stem, length, vocative: marked || closesName });
      hash = length = 0;
      marked = false;
    }
  }
  return words;
}

const commonIndex = new Map(
  scanEach(COMMON_WORDS).map(({ hash }, index) => [hash, index] as const),
);

function scanEach(words: string[]): Word[] {
  return words.flatMap((word) => scanWords(word));
}

export function isCommon({ hash }: Word): boolean {
  return commonIndex.has(hash);
}

export interface Wording {
  length: number;
  /** The first word's place in COMMON_WORDS, or one past the end for any other word. */
  opener: number;
  common: number[];
  /** Stems of the other words. */
  topics: number[];
  asks: boolean;
  isBotCommand: boolean;
  hasLink: boolean;
}

/** `words` are those of `text`, less people's names. */
export function readWording(text: string, words: Word[]): Wording {
  const common: number[] = [];
  const topics: number[] = [];
  for (const { hash, stem, length } of words) {
    const index = commonIndex.get(hash);
    if (index !== undefined) {
      if (!common.includes(index)) common.push(index);
    } else if (length > 2 && topics.length < MAX_TOPICS && !topics.includes(stem)) {
      topics.push(stem);
    }
  }
  const start = text.slice(0, MAX_CHARS);
  return {
    length: words.length,
    opener: commonIndex.get(words[0]?.hash ?? 0) ?? COMMON_WORDS.length,
    common,
    topics,
    asks: /\?(?!\w)/.test(start),
    isBotCommand: /^[!/]\w/.test(start),
    hasLink: start.includes('://'),
  };
}
