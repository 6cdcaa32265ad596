import { createHash } from 'node:crypto';

/** For pull requests and comments alike. */
export const MAX_BODY_LENGTH = 65_536;
export const MAX_TITLE_LENGTH = 256;

export function cut(text: string, length: number): string {
  if (text.length <= length) return text;
  return `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

export function digest(...parts: (string | number)[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 32);
}

const markerOf = (key: string) => `\n\n<!-- rookery:${digest(key)} -->`;

/** Ends a comment with a hidden marker, by which Rookery knows it again. */
export function marked(body: string, key: string): string {
  const marker = markerOf(key);
  return cut(body, MAX_BODY_LENGTH - marker.length) + marker;
}

export function isMarkedWith(body: string, key: string): boolean {
  return body.includes(markerOf(key).trim());
}

/** A marker inside a quotation does not count: that is a person's reply. */
export function isMarked(body: string): boolean {
  return /^<!-- rookery:[\da-f]{32} -->$/m.test(body);
}
