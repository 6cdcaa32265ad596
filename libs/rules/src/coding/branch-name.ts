import { redactSecrets } from './secrets';

const LONGEST_NAME = 50;
const LONGEST_PREFIX = 30;
const CANDIDATES = 20;
const SHORT_HASH = 7;
const MOST_WORDS = 6;
const FILLER = new Set(['a', 'an', 'the', 'please', 'can', 'could', 'you', 'redacted']);

export interface BranchNaming {
  /** Followed by a slash, unless it ends in `/`, `-` or `_`. */
  prefix: string;
  style: 'slug' | 'short-hash' | 'task-id';
  task: string;
  /** From a model, so it may be anything. */
  suggestion?: string;
  number: number;
  hash: string;
}

/** The name to use, then those to try if other work has taken it. Each is a valid ref. */
export function branchCandidates(naming: BranchNaming): string[] {
  const prefix = validPrefix(naming.prefix);
  const stem = stemOf(naming, prefix) || `task-${naming.number}`;
  return Array.from({ length: CANDIDATES }, (_, index) => {
    const suffix = index === 0 ? '' : `-${index + 1}`;
    // Every candidate gets the same stem, so that no two can be cut to one name.
    const room = LONGEST_NAME - prefix.length - `-${CANDIDATES}`.length;
    return prefix + shorten(stem, room) + suffix;
  });
}

function stemOf({ style, task, suggestion = '', hash }: BranchNaming, prefix: string): string {
  switch (style) {
    case 'task-id':
      return '';
    case 'short-hash':
      return wordsOf(hash).join('').slice(0, SHORT_HASH);
    case 'slug':
      return suggestedSlug(suggestion, prefix) || plainSlug(task);
  }
}

function suggestedSlug(suggestion: string, prefix: string): string {
  const line = suggestion.split('\n').find((one) => /^(?!```)\S/.test(one.trim())) ?? '';
  const name = line.replace(/[`"*]/g, '').trim();
  const isSentence = name.split(/\s+/).length > MOST_WORDS || /\s.*[.:?]$/.test(name);
  if (isSentence) return '';
  return slugOf(wordsOf(name.startsWith(prefix) ? name.slice(prefix.length) : name));
}

function plainSlug(task: string): string {
  const words = wordsOf(task.replace(/https?:\/\/\S+/g, ' '));
  return slugOf(words.filter((word) => !FILLER.has(word)).slice(0, MOST_WORDS));
}

/** The digits or stray letters left over from another script make no name. */
function slugOf(words: string[]): string {
  return words.some((word) => /[a-z]{2}/.test(word)) ? words.join('-') : '';
}

function wordsOf(text: string): string[] {
  const unaccented = redactSecrets(text)
    .normalize('NFKD')
    .replace(/[\p{M}'’]/gu, '');
  return unaccented.toLowerCase().match(/[a-z\d]+/g) ?? [];
}

function shorten(stem: string, room: number): string {
  if (stem.length <= room) return stem;
  const lastBreak = stem.lastIndexOf('-', room);
  return stem.slice(0, lastBreak > 0 ? lastBreak : room);
}

function validPrefix(prefix: string): string {
  const folders = prefix
    .slice(0, LONGEST_PREFIX)
    .split('/')
    .map((part) => part.replace(/[^\p{L}\p{N}_.-]+|\.{2,}|\.(?=lock$)/gu, '-'))
    .map((part) => part.replace(/^[.-]+/, ''))
    .filter(Boolean);
  const joined = folders.join('/');
  return joined === '' || (/[-_]$/.test(joined) && !prefix.endsWith('/')) ? joined : `${joined}/`;
}
