import type { PersonRef } from '@rookery/schemas';

export type Meaning =
  | { kind: 'word' | 'mark' | 'link' | 'group' }
  | { kind: 'person'; person: PersonRef }
  /** Looks as if it names someone, but cannot be trusted to. */
  | { kind: 'doubt'; question: string }
  /** A phrase such as "cc Bob" or "not Bob", about people who are not to be changed. */
  | { kind: 'aside'; people: PersonRef[]; excluded: boolean };

export type Token = Meaning & {
  /** What phrases match: a word in lower case, a mark, or a kind such as `<person>`. */
  key: string;
  text: string;
  /** Its place in the message's plain text. */
  start: number;
  end: number;
  /** Between quotation marks or backticks. */
  quoted: boolean;
};

export interface Message {
  text: string;
  tokens: Token[];
}

/** Tokens as they were typed, give or take spacing. */
export function spell(tokens: Token[]): string {
  return tokens
    .map(({ text, start }, at) => (start > (tokens[at - 1]?.end ?? start) ? ` ${text}` : text))
    .join('');
}
