import type { FileChange } from '@rookery/schemas';

export function isWhollyKnown({ status, before, after }: FileChange): boolean {
  return status !== 'modified' || (before !== undefined && after !== undefined);
}

/** The two versions whole, or else only the lines in which they differ. */
export function textsOf(change: FileChange): [before: string, after: string] {
  const { before, after } = isWhollyKnown(change) ? change : ({} as Partial<FileChange>);
  return [before ?? change.removed.join('\n'), after ?? change.added.join('\n')];
}

export function linesOf(text: string): string[] {
  return text
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
}
