export interface Tampering {
  path: string;
  /** Reads on from the path. It may quote the change, so it is not safe as Markdown. */
  finding: string;
}

const MOST_NAMES_SHOWN = 5;

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function listed(items: string[]): string {
  const shown = items.slice(0, MOST_NAMES_SHOWN).map((item) => [...item].slice(0, 100).join(''));
  const more = items.length - shown.length;
  return shown.join(', ') + (more > 0 ? ` and ${more} more` : '');
}
