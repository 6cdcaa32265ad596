import { questions } from '../questions';
import { comparable, foldCharacters } from './characters';
import { embed, type Embed } from './embeds';

/** Renders a link, never choosing between a label and a target that disagree. */
export function renderLink(embeds: Embed[], target: string, label: string): string {
  const address = /^mailto:/i.test(target) ? mailtoAddress(target) : undefined;
  const shown = label.trim();
  const plainTargets = address === undefined ? [target, withoutScheme(target)] : [target, address];

  // Chat clients link what was typed, sometimes only part of it (o'<neil@…>): undo that.
  if (!shown) return address ?? target;
  if (plainTargets.map(comparable).includes(comparable(shown))) return label;

  const shownAddresses = shown.split(/[\s<>()[\]",;]+/).filter((word) => word.includes('@'));
  const text = address === undefined ? `${shown} (${target})` : `${shown} <${address}>`;
  if (shownAddresses.some((word) => comparable(word) !== comparable(address ?? ''))) {
    return embed(embeds, { kind: 'doubt', text, question: questions.misleadingLink(shown) });
  }
  if (address === undefined) return embed(embeds, { kind: 'link', text });
  return embed(embeds, { kind: 'contact', address, text: shownAddresses.length ? shown : text });
}

function withoutScheme(target: string): string {
  return target.replace(/^(?:https?:\/\/|tel:)/i, '').replace(/\/$/, '');
}

function mailtoAddress(target: string): string {
  const [address = ''] = target.slice('mailto:'.length).split('?');
  try {
    return foldCharacters(decodeURIComponent(address));
  } catch {
    return address;
  }
}
