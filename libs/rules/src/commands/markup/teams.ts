import type { MessageBody } from '@rookery/schemas';
import { Parser } from 'htmlparser2';
import { foldCharacters, UNREADABLE } from './characters';
import { embed, type Embed, type Markup } from './embeds';
import { renderLink } from './links';
import { identifyMentions, type MentionTag } from './teams-mentions';

// Teams leaves a typed "<ann@co.test>" raw, and an HTML parser would swallow it as a tag.
const NOT_A_TAG_IN_HTML = /<(?!\/?[a-z][a-z\d:-]*(?:\s[^<>]*)?\/?>|!--)/gi;
const NOT_A_TAG_IN_TEXT =
  /<(?!\/?(?:at?|quoted|blockquote|br|p|div|span|[bisu]|em|strong|strike|del|[ou]l|li|code|pre)(?:\s[^<>@]*|\s(?=href)[^<>]*)?\/?>)/gi;

const LEFT_OUT = /^(?:blockquote|quoted|s|strike|del|script|style)$/;
const BLOCK = /^(?:p|div|br|hr|[ou]l|li|tr|h\d|pre|blockquote)$/;

/** The parser's cost for each tag grows with the depth, and no real message comes near this. */
const MAX_DEPTH = 200;

interface Element {
  name: string;
  attributes: Record<string, string>;
  leftOut: boolean;
  /** Where its content starts in the output. */
  from: number;
}

export function readTeams(body: MessageBody): Markup {
  const html = body.html?.trim()
    ? body.html.replace(NOT_A_TAG_IN_HTML, '&lt;')
    : body.text.replace(NOT_A_TAG_IN_TEXT, '&lt;');
  const embeds: Embed[] = [];
  const tags: MentionTag[] = [];
  const output: string[] = [];
  const open: Element[] = [];

  const atLineStart = () => output.at(-1)?.endsWith('\n') ?? true;
  const inside = (name: string) => open.some((element) => element.name === name);

  function render({ name, attributes, leftOut }: Element, content: string): string {
    if (name === 'at' || attributes['itemtype']?.endsWith('/Mention')) {
      const label = content.trim();
      tags.push({ label, leftOut, slot: embeds.length });
      return embed(embeds, { kind: 'mention', text: `@${label}` });
    }
    const target = name === 'a' && attributes['href'];
    if (target) return renderLink(embeds, foldCharacters(target).trim(), content);
    if (name === 'li') return `- ${content.trim()}`;
    if (name === 'td' || name === 'th') return `${content.trim()} `;
    if (name === 'pre') return `\`\`\`\n${content}\n\`\`\``;
    return name === 'code' && !inside('pre') ? `\`${content}\`` : content;
  }

  const parser: Parser = new Parser(
    {
      onopentag(name, attributes) {
        const isBlankLineInCode = name === 'br' && inside('pre');
        if (isBlankLineInCode || (BLOCK.test(name) && !atLineStart())) output.push('\n');
        const struck = attributes['style']?.includes('line-through');
        const leftOut = Boolean(open.at(-1)?.leftOut || struck || LEFT_OUT.test(name));
        if (open.push({ name, attributes, leftOut, from: output.length }) > MAX_DEPTH) {
          output.splice(0, output.length, UNREADABLE);
          parser.pause();
        }
      },
      ontext(text) {
        const isLayout = atLineStart() && !text.trim() && !inside('pre');
        if (!isLayout) output.push(foldCharacters(text));
      },
      onclosetag() {
        const element = open.pop();
        if (!element) return;
        const content = render(element, output.splice(element.from).join(''));
        if (content && !element.leftOut) output.push(content);
        if (BLOCK.test(element.name) && !atLineStart()) output.push('\n');
      },
    },
    { recognizeSelfClosing: true },
  );
  parser.end(html);

  return identifyMentions({ text: output.join(''), embeds }, tags, body.mentions);
}
