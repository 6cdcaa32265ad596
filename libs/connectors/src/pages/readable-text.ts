import { Parser } from 'htmlparser2';

const UNSEEN = new Set(['script', 'style', 'template', 'svg', 'noscript']);
const BLOCK = /^(p|div|br|li|tr|td|th|h[1-6]|pre|title|section|article|blockquote|dt|dd)$/;
const BYTE_ORDER_MARKS: Record<string, string> = {
  efbb: 'utf-8',
  fffe: 'utf-16le',
  feff: 'utf-16be',
};

/** What a reader of the page would see. */
export function readableText(bytes: Buffer, contentType: string): string {
  const declared = `${contentType} ${/<meta[^<>]*charset[^<>]*>/i.exec(bytes.toString('latin1', 0, 1024))}`;
  const charset =
    BYTE_ORDER_MARKS[bytes.toString('hex', 0, 2)] ?? /charset=["']?([\w-]+)/i.exec(declared)?.[1];
  const text = new TextDecoder(charset).decode(bytes);
  return (/html/i.test(contentType) ? withoutMarkup(text) : text)
    .split(/\r\n?|\n/)
    .map((line) => line.trimEnd())
    .join('\n')
    .replace(/\n{3,}/g, '\n\n')
    .trim();
}

function withoutMarkup(html: string): string {
  const pieces: string[] = [];
  let unseenDepth = 0;
  const atTag = (name: string, step: number): void => {
    if (UNSEEN.has(name)) unseenDepth += step;
    if (BLOCK.test(name)) pieces.push('\n');
  };
  new Parser({
    onopentagname: (name) => atTag(name, 1),
    onclosetag: (name) => atTag(name, -1),
    ontext: (text) => void (unseenDepth === 0 && pieces.push(text)),
  }).end(html);
  return pieces.join('');
}
