// The pieces of a `MessageBody`'s text, for a connector that translates its platform's markup.

export function textToken(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

export function mentionToken(id: string, name = ''): string {
  return `<@${id}|${label(name)}>`;
}

export function groupToken(name: string): string {
  return `<!group|${label(name)}>`;
}

export function linkToken(url: string, shown: string): string {
  return `<${label(url.replaceAll('|', '%7C'))}|${label(shown)}>`;
}

function label(text: string): string {
  return textToken(text.replace(/\s/g, ' '));
}
