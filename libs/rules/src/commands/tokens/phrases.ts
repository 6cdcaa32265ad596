import type { Token } from './token';

/** Gives the length of the longest phrase that starts at a token, or 0. */
export type Phrases = (tokens: Token[], at: number) => number;

interface Node {
  complete: boolean;
  next: Map<string, Node>;
}

/**
 * Compiles comma-separated phrases, in which `(a|b)` is a choice and `[a|b]` an optional one.
 * Apostrophes are optional too, as they are in chat.
 */
export function phrases(list: string): Phrases {
  const root: Node = { complete: false, next: new Map() };
  for (const phrase of list.split(',').flatMap(expand)) {
    insert(root, phrase);
    insert(root, phrase.replace(/\b'/g, ''));
  }

  return (tokens, at) => {
    let longest = 0;
    let node: Node | undefined = root;
    for (let length = 0; node; length++) {
      if (node.complete) longest = length;
      node = node.next.get(tokens[at + length]?.key ?? '');
    }
    return longest;
  };
}

/** Single tokens, for the marks that the notation of `phrases` uses itself. */
export function marks(...keys: string[]): Phrases {
  return (tokens, at) => (keys.includes(tokens[at]?.key ?? '') ? 1 : 0);
}

export function anyOf(...choices: Phrases[]): Phrases {
  return (tokens, at) => Math.max(...choices.map((choice) => choice(tokens, at)));
}

/** The first occurrence of a phrase, passing over those that are part of a harmless one. */
export function find(tokens: Token[], wanted: Phrases, harmless?: Phrases): Token[] | undefined {
  for (let at = 0; at < tokens.length;) {
    const skipped = harmless?.(tokens, at) ?? 0;
    const length = skipped ? 0 : wanted(tokens, at);
    if (length) return tokens.slice(at, at + length);
    at += skipped || 1;
  }
  return undefined;
}

function expand(pattern: string): string[] {
  const group = /\(([^()]*)\)|\[([^[\]]*)\]/.exec(pattern);
  if (!group) return [pattern];
  const choices = (group[1] ?? `${group[2]}|`).split('|');
  return choices.flatMap((choice) => expand(pattern.replace(group[0], choice)));
}

function insert(root: Node, phrase: string): void {
  let node = root;
  for (const key of phrase.match(/\S+/g) ?? []) {
    const child = node.next.get(key) ?? { complete: false, next: new Map() };
    node.next.set(key, child);
    node = child;
  }
  node.complete = true;
}
