import type { ReadContext } from './source';

/**
 * Notices names such as `dev` and `DEV`. They may be two ids, so they are not merged; but a slip
 * would split a thread or count a person twice, so the user is told of the first pair.
 */
export class Spellings {
  private readonly firstLines = new Map<string, number>();
  private readonly seen = new Set<string>();
  private told = false;

  constructor(
    private readonly kind: 'channel' | 'author',
    private readonly context: ReadContext,
  ) {}

  check(name: string, line: number): void {
    if (this.told || this.seen.has(name)) return;
    this.seen.add(name);
    const folded = name
      .normalize('NFKC')
      .toLowerCase()
      .replace(/^[#@]|[.,;:]$/g, '');
    const first = this.firstLines.get(folded);
    if (!first) return void this.firstLines.set(folded, line);
    this.told = true;
    // By line, since a report names nobody.
    this.context.note(
      `The ${this.kind}s on lines ${first} and ${line} differ only in case, width or punctuation, and were read as two. If they are one, spell it one way throughout.`,
    );
  }
}
