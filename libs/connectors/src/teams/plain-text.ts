import type { ChannelPost, MessageBody } from '@rookery/schemas';
import { Parser } from 'htmlparser2';

// In `text`, what a person typed between angle brackets is raw, and would be taken for a tag.
const NOT_A_TAG =
  /<(?!\/?(?:at?|quoted|blockquote|br|p|div|span|[bisu]|em|strong|[ou]l|li|code|pre)(?:\s[^<>]*)?\/?>)/gi;
const LEFT_OUT = /^(?:blockquote|quoted|script|style)$/;
const BLOCK = /^(?:p|div|br|hr|li|tr|h\d|pre|blockquote)$/;
/** The parser's cost for each tag grows with the depth, and no real message comes near this. */
const MAX_DEPTH = 200;

/** A message's own words, without markup or quotes, and the people whom they mention. */
export function plainWords(body: MessageBody): Pick<ChannelPost, 'text' | 'mentions'> {
  const unmatched = [...(body.mentions ?? [])];
  const people = new Set<string>();
  const open: { leftOut: boolean; isMention: boolean }[] = [];
  let text = '';
  let label: string | undefined;
  /** Whom the last tag named, while only spaces have followed it. */
  let justNamed: string | undefined;

  const mention = (name: string, leftOut: boolean): void => {
    const index = unmatched.findIndex((entity) => tidy(entity.name) === name);
    const id = unmatched.splice(Math.max(index, 0), 1)[0]?.id;
    if (leftOut) return;
    // Teams may send each word of a name as a tag of its own.
    text += id && id === justNamed ? ` ${name}` : `@${name}`;
    justNamed = id;
    // Bots, channels and tags can be mentioned too.
    if (id?.startsWith('29:')) people.add(id);
  };

  const parser: Parser = new Parser(
    {
      onopentag(name, { itemtype = '', alt = '' }) {
        const leftOut = Boolean(open.at(-1)?.leftOut) || LEFT_OUT.test(name);
        const isMention = name === 'at' || itemtype.endsWith('/Mention');
        if (isMention) label = '';
        if (BLOCK.test(name)) text += '\n';
        if (!leftOut && (name === 'emoji' || itemtype.endsWith('/Emoji'))) text += alt;
        if (open.push({ leftOut, isMention }) > MAX_DEPTH) parser.pause();
      },
      ontext(part) {
        if (label !== undefined) label += part;
        else if (!open.at(-1)?.leftOut) {
          text += part;
          if (part.trim()) justNamed = undefined;
        }
      },
      onclosetag(name) {
        const element = open.pop();
        if (element?.isMention && label !== undefined) {
          mention(tidy(label), element.leftOut);
          label = undefined;
        }
        if (BLOCK.test(name)) text += '\n';
        if (name === 'td' || name === 'th') text += ' ';
      },
    },
    { recognizeSelfClosing: true },
  );
  parser.end(body.html?.trim() ? body.html : body.text.replace(NOT_A_TAG, '&lt;'));
  return { text: tidy(text), mentions: [...people] };
}

function tidy(text: string): string {
  return text.replace(/\s+/g, (space) => (space.includes('\n') ? '\n' : ' ')).trim();
}
