import type { Phrases } from './phrases';
import type { Token } from './token';

/** A reading position in a list of tokens. */
export class Cursor {
  constructor(
    readonly tokens: Token[],
    public at = 0,
  ) {}

  get done(): boolean {
    return this.at >= this.tokens.length;
  }

  peek(offset = 0): Token | undefined {
    return this.tokens[this.at + offset];
  }

  /** The key of a nearby token; empty beyond either end. */
  key(offset = 0): string {
    return this.peek(offset)?.key ?? '';
  }

  sees(wanted: Phrases): boolean {
    return wanted(this.tokens, this.at) > 0;
  }

  /** Moves past one phrase, if it is next. */
  take(wanted: Phrases): boolean {
    const length = wanted(this.tokens, this.at);
    this.at += length;
    return length > 0;
  }

  /** Moves past any number of these phrases, and returns what it passed. */
  skip(wanted: Phrases): Token[] {
    const from = this.at;
    while (this.take(wanted));
    return this.since(from);
  }

  /** Moves up to the next of these phrases, and returns what it passed. */
  until(stop: Phrases, most = Infinity): Token[] {
    const from = this.at;
    while (!this.done && !this.sees(stop) && this.at - from < most) this.at++;
    return this.since(from);
  }

  since(from: number): Token[] {
    return this.tokens.slice(from, this.at);
  }

  /** Runs a reader, and moves back if it finds nothing. */
  attempt<T>(read: () => T | undefined): T | undefined {
    const from = this.at;
    const result = read();
    if (result === undefined) this.at = from;
    return result;
  }

  /** A second position, for looking ahead. */
  fork(): Cursor {
    return new Cursor(this.tokens, this.at);
  }
}
