import type { HistoryMessage } from '@rookery/schemas';

export type ExportFormat = 'slack' | 'telegram' | 'jsonl';

/** The largest line or entry, in bytes or characters. Slack cuts a message's text at 40,000. */
export const MAX_ENTRY_SIZE = 1 << 20;
export const MAX_NESTING = 64;

/** Why an entry gives no message. It never quotes what anyone wrote. */
export class Skip {
  constructor(
    /** One of a few fixed phrases, by which skips are counted. */
    readonly reason: string,
    readonly detail?: string,
  ) {}
}

/** Joins, renames and the like: expected in every export, so counted but not listed. */
export const BOOKKEEPING = new Skip('a notice, not a message');

export interface Entry {
  where: string;
  content: HistoryMessage | Skip;
}

/** What each format provides. */
export interface Source {
  format: ExportFormat;
  members?: ReadonlySet<string>;
  privateChannels?: ReadonlySet<string>;
  /** One channel after another. */
  entries(): AsyncIterable<Entry>;
}

export interface ReadContext {
  /** The zone in which a time that names none is read. */
  timezone: string;
  /** Tells the user of something assumed or left out. A repeated note is shown once. */
  note(text: string): void;
  progress(fraction: number): void;
}

export type Fields = Record<string, unknown>;

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

/** An id or a name, whether it was written as a string or a number. */
export function idOf(value: unknown): string | undefined {
  if (typeof value === 'number') return String(value);
  return (typeof value === 'string' && value.trim().normalize()) || undefined;
}
