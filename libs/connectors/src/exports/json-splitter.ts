import { MAX_ENTRY_SIZE, MAX_NESTING, Skip } from './source';

/** Keys and array indexes, from the top of the document. */
export type JsonPath = readonly (string | number)[];

/** Look inside the value at a path, take it whole, or pass over it without holding it. */
export type Chooser = (path: JsonPath) => 'enter' | 'take' | 'pass';

export interface Piece {
  path: JsonPath;
  line: number;
  /** Unparsed JSON, or why there is none. */
  json: string | Skip;
}

interface Token {
  role: 'key' | 'take' | 'pass';
  line: number;
  depth: number;
  json: string | Skip;
}

/**
 * Cuts a JSON document of any size into values small enough for `JSON.parse`. It only finds where
 * they end, so a malformed one costs that value and not the rest of the file.
 */
export class JsonSplitter {
  line = 1;
  private readonly path: (string | number)[] = [];
  private expectsKey = false;
  private token: Token | undefined;
  private inString = false;
  private escaped = false;

  constructor(private readonly choose: Chooser) {}

  /** Whether the text so far stops inside the document. */
  get unfinished(): boolean {
    return this.path.length > 0 || this.token !== undefined;
  }

  push(chunk: string): Piece[] {
    const pieces: Piece[] = [];
    let start = 0;
    for (let index = 0; index < chunk.length; index++) {
      const character = chunk.charAt(index);
      if (character === '\n') this.line++;
      if (this.token) {
        if (this.continues(this.token, character)) continue;
        this.extend(this.token, chunk.slice(start, index));
        this.end(this.token, pieces);
      }
      this.between(character);
      start = index;
    }
    if (this.token) this.extend(this.token, chunk.slice(start));
    return pieces;
  }

  private continues(token: Token, character: string): boolean {
    if (this.inString) {
      this.inString = this.escaped || character !== '"';
      this.escaped = !this.escaped && character === '\\';
    } else if (character === '"') {
      this.inString = true;
    } else if (character === '{' || character === '[') {
      if (++token.depth === MAX_NESTING + 1) token.json = new Skip('nested too deeply');
    } else if (character === '}' || character === ']') {
      return token.depth-- > 0;
    } else if (character === ',' || character === ':') {
      return token.depth > 0;
    }
    return true;
  }

  private between(character: string): void {
    const last = this.path.at(-1);
    if (character <= ' ') return;
    if (character === ',') {
      if (typeof last === 'number') this.path[this.path.length - 1] = last + 1;
      this.expectsKey = typeof last === 'string';
    } else if (character === ':' || character === '}' || character === ']') {
      if (character !== ':') this.path.pop();
      this.expectsKey = false;
    } else {
      this.begin(character);
    }
  }

  private begin(character: string): void {
    const role = this.expectsKey ? 'key' : this.choose(this.path);
    if (role === 'enter' && (character === '{' || character === '[')) {
      this.expectsKey = character === '{';
      this.path.push(this.expectsKey ? '' : 0);
      return;
    }
    this.token = { role: role === 'enter' ? 'pass' : role, line: this.line, depth: 0, json: '' };
    this.continues(this.token, character);
  }

  private extend(token: Token, text: string): void {
    if (token.role === 'pass' || token.json instanceof Skip) return;
    const fits = token.json.length + text.length <= MAX_ENTRY_SIZE;
    token.json = fits ? token.json + text : new Skip('larger than 1 MiB');
  }

  private end({ role, line, json }: Token, pieces: Piece[]): void {
    this.token = undefined;
    if (role === 'take') pieces.push({ path: [...this.path], line, json });
    if (role === 'key') {
      this.path[this.path.length - 1] = json instanceof Skip ? '' : json.trim().slice(1, -1);
    }
  }
}
