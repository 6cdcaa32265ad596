import { InputError, messageOf } from '@rookery/runtime/errors';
import type { HistoryMessage } from '@rookery/schemas';
import { openSource, type OpenSource } from './detect';
import { BOOKKEEPING, Skip, type ExportFormat } from './source';

const MAX_PROBLEMS = 20;
const IDS_REMEMBERED = 100_000;
const REPEAT = new Skip('an id that its channel already has');

export interface ExportOptions {
  /** The zone in which a time that names none is read, with a note that says so. Default: UTC. */
  timezone?: string;
  /** Called often, with a number from 0 to 1. */
  onProgress?: (fraction: number) => void;
}

/** Recognises a Slack export, a Telegram Desktop export or JSON Lines. Close it when done. */
export async function openExport(path: string, options: ExportOptions = {}): Promise<ChatExport> {
  const notes = new Set<string>();
  try {
    const source = await openSource(path, {
      timezone: options.timezone ?? 'UTC',
      note: (text) => notes.add(text),
      progress: (fraction) => options.onProgress?.(fraction),
    });
    return new ChatExport(path, source, notes);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`Cannot read ${path}: ${messageOf(error)}`);
  }
}

/** The counts, problems and notes are complete once `messages()` has ended. */
export class ChatExport {
  readonly format: ExportFormat;
  /** People with live accounts, if the format lists them. */
  readonly members: ReadonlySet<string> | undefined;
  readonly counts = { read: 0, skipped: 0 };
  readonly skippedByReason: Record<string, number> = {};
  /** The first few entries that could not be read, each with its place and cause. */
  readonly problems: string[] = [];

  constructor(
    private readonly path: string,
    private readonly source: OpenSource,
    /** What was assumed or left out. */
    readonly notes: ReadonlySet<string>,
  ) {
    this.format = source.format;
    this.members = source.members;
  }

  /** One channel after another, each in time order, and each message once. */
  async *messages(): AsyncGenerator<HistoryMessage> {
    let channel = { name: '', ids: new RecentIds() };
    for await (const { where, content } of this.source.entries()) {
      if (content instanceof Skip) {
        this.skip(where, content);
        continue;
      }
      if (content.channel !== channel.name)
        channel = { name: content.channel, ids: new RecentIds() };
      if (!channel.ids.addIfNew(content.id)) {
        this.skip(where, REPEAT);
        continue;
      }
      this.counts.read++;
      yield content;
    }
    if (this.counts.read === 0) throw this.nothingRead();
  }

  isPrivate(channel: string): boolean {
    return this.source.privateChannels?.has(channel) ?? false;
  }

  close(): void {
    this.source.close?.();
  }

  private nothingRead(): InputError {
    const { path, problems, notes, skippedByReason } = this;
    const causes = [...problems, ...notes];
    if (BOOKKEEPING.reason in skippedByReason) causes.push('Joins and other notices do not count.');
    if (causes.length === 0) causes.push('It is empty.');
    return InputError.listing(`${path} holds no message that can be read.`, causes);
  }

  private skip(where: string, skip: Skip): void {
    const { reason, detail } = skip;
    this.counts.skipped++;
    this.skippedByReason[reason] = (this.skippedByReason[reason] ?? 0) + 1;
    if (skip !== BOOKKEEPING && this.problems.length < MAX_PROBLEMS) {
      this.problems.push(`${where}: ${reason}${detail ? ` (${detail})` : ''}`);
    }
  }
}

/** In time order a repeat is never far from its original, so old ids can be forgotten. */
class RecentIds {
  private newer = new Set<string>();
  private older = new Set<string>();

  addIfNew(id: string): boolean {
    if (this.newer.has(id) || this.older.has(id)) return false;
    if (this.newer.size === IDS_REMEMBERED) [this.older, this.newer] = [this.newer, new Set()];
    this.newer.add(id);
    return true;
  }
}
