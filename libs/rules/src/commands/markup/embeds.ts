/** A part of a message that the platform has already given a meaning. `text` is how it reads. */
export type Embed =
  | { kind: 'mention'; text: string; id?: string; name?: string }
  | { kind: 'contact'; text: string; address: string }
  | { kind: 'group' | 'link'; text: string }
  | { kind: 'doubt'; text: string; question: string };

/** Text in which each embed stands as a marker, so that lines and spans can be cut as strings. */
export interface Markup {
  text: string;
  embeds: Embed[];
}

/** Delimited by private-use characters, which `foldCharacters` removes from what people type. */
export const MARKER = /\uE000(\d+)\uE001/g;

/** Adds an embed and returns its marker. */
export function embed(embeds: Embed[], item: Embed): string {
  return `\uE000${embeds.push(item) - 1}\uE001`;
}
