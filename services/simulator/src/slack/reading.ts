import type { Revision } from '../core/seen-message';
import type { Block, Button, Inline, Metadata, TextObject } from './block-kit';
import { inlinesOf, visibleText } from './mrkdwn';

export interface SlackContent {
  text: string;
  blocks?: Block[];
  metadata?: Metadata;
  mrkdwn?: boolean;
  link_names?: boolean;
}

/** Top-level text makes a bare `@channel` live only when asked to; text objects do by default. */
export function topLevelText({ text, mrkdwn, link_names }: SlackContent): TextObject {
  return { type: mrkdwn === false ? 'plain_text' : 'mrkdwn', text, verbatim: !link_names };
}

export function buttonsOf(block: Block): Button[] {
  if (block.type === 'actions') return block.elements;
  return block.type === 'section' && block.accessory ? [block.accessory] : [];
}

export function readContent(
  raw: SlackContent,
  names: Record<string, string>,
): Revision<SlackContent> {
  const blocks = raw.blocks ?? [];
  const notification = inlinesOf(topLevelText(raw));
  const lines = blocks.length ? blocks.flatMap(linesOf) : [notification];
  // Text hidden behind blocks is not shown, but it is what notifications are made of.
  const pings = [notification, ...lines].flat().flatMap(pingOf);
  return {
    plainText: lines
      .map((line) => line.map((part) => visibleText(part, names)).join(''))
      .join('\n'),
    buttons: blocks.flatMap(buttonsOf).map((button) => button.text.text),
    pings: [...new Set(pings)],
    raw,
  };
}

function linesOf(block: Block): Inline[][] {
  switch (block.type) {
    case 'header':
      return [inlinesOf(block.text)];
    case 'section':
      return [...(block.text ? [block.text] : []), ...(block.fields ?? [])].map(inlinesOf);
    case 'context':
      return block.elements.map(inlinesOf);
    case 'rich_text':
      return block.elements
        .flatMap((part) => (part.type === 'rich_text_list' ? part.elements : [part]))
        .map((paragraph) => paragraph.elements);
    case 'input':
      return [inlinesOf(block.label)];
    case 'actions':
    case 'divider':
      return [];
  }
}

function pingOf(inline: Inline): string[] {
  if (inline.type === 'user') return [inline.user_id];
  if (inline.type === 'usergroup') return [inline.usergroup_id];
  return inline.type === 'broadcast' ? [`<!${inline.range}>`] : [];
}
