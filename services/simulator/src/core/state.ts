import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

const SAVE_DELAY_MS = 1000;

/** What the simulated services remember: plain data, one section each, optionally in a file. */
export class State {
  private readonly sections: Record<string, unknown>;
  private written = '';
  private pending?: NodeJS.Timeout;

  constructor(private readonly file?: string) {
    this.sections = file && existsSync(file) ? read(file) : {};
  }

  /** The caller changes the returned object in place, then calls `save`. */
  section<T extends object>(name: string, create: () => T): T {
    return (this.sections[name] ??= create()) as T;
  }

  /** For what comes in thousands, and that Rookery was not told had been stored. */
  saveSoon(): void {
    if (this.file) this.pending ??= setTimeout(() => this.save(), SAVE_DELAY_MS).unref();
  }

  /** Writes what `saveSoon` still owes. */
  flush(): void {
    if (this.pending) this.save();
  }

  /** Synchronous, so that nothing is answered before it would survive a kill. */
  save(): void {
    if (!this.file) return;
    clearTimeout(this.pending);
    this.pending = undefined;
    const text = JSON.stringify(this.sections);
    if (text === this.written) return;
    mkdirSync(dirname(this.file), { recursive: true });
    writeFileSync(`${this.file}.tmp`, text, { mode: 0o600 });
    renameSync(`${this.file}.tmp`, this.file);
    this.written = text;
  }
}

function read(file: string): Record<string, unknown> {
  try {
    return JSON.parse(readFileSync(file, 'utf8'));
  } catch (cause) {
    throw new Error(`Cannot read the simulator's state. Delete ${file} to start afresh.`, {
      cause,
    });
  }
}
