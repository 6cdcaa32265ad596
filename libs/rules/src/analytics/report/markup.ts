export function escape(content: string): string {
  return content.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function linked({ text, link }: { text: string; link?: string }): string {
  return link ? `<a href="${escape(link)}">${escape(text)}</a>` : escape(text);
}
