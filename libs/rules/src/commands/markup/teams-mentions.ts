import type { MessageBody } from '@rookery/schemas';
import { comparable, foldCharacters } from './characters';
import { MARKER, type Markup } from './embeds';

export interface MentionTag {
  label: string;
  /** Inside a quote or struck out. */
  leftOut: boolean;
  /** Its index among the embeds. */
  slot: number;
}

type Entities = NonNullable<MessageBody['mentions']>;

/** Gives each mention its id. Without entities, as in a dry run, the name serves as the id. */
export function identifyMentions(markup: Markup, tags: MentionTag[], entities?: Entities): Markup {
  // Teams may or may not list the mentions that a quote holds.
  const listed = tags.length === entities?.length ? tags : tags.filter((tag) => !tag.leftOut);
  const inOrder = listed.length === entities?.length;
  const known = entities?.map(({ id, name }) => ({ id, name: comparable(foldCharacters(name)) }));

  const embeds = [...markup.embeds];
  listed.forEach(({ label, slot }, position) => {
    const id = known ? findId(label, known, inOrder ? position : undefined) : label;
    embeds[slot] = { kind: 'mention', text: `@${label}`, name: label, ...(id && { id }) };
  });
  return entities ? joinSplitNames({ text: markup.text, embeds }) : { text: markup.text, embeds };
}

/** Position alone could name the wrong person, so the name has to agree too. */
function findId(label: string, entities: Entities, position?: number): string | undefined {
  const shown = comparable(label);
  const expected = position === undefined ? undefined : entities[position];
  if (expected && (expected.name.includes(shown) || shown.includes(expected.name))) {
    return expected.id;
  }
  const [first, ...others] = entities.filter(({ name }) => name === shown);
  return others.every(({ id }) => id === first?.id) ? first?.id : undefined;
}

/** A name of several words can arrive as one tag for each word. */
function joinSplitNames({ text, embeds }: Markup): Markup {
  let head: (typeof embeds)[number] | undefined;
  let headEnd = 0;
  const markerWithGap = new RegExp(`(,? {0,3})${MARKER.source}`, 'g');

  const joined = text.replace(markerWithGap, (match, gap: string, slot: string, at: number) => {
    const next = embeds[Number(slot)];
    const adjacent = at === headEnd;
    headEnd = at + match.length;
    if (adjacent && head?.kind === 'mention' && next?.kind === 'mention') {
      if (head.id !== undefined && head.id === next.id) {
        if (head.name !== next.name) head.name = `${head.name}${gap.trim()} ${next.name}`;
        head.text = `@${head.name}`;
        return '';
      }
    }
    head = next;
    return match;
  });
  return { text: joined, embeds };
}
