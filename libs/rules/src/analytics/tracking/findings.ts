import type { CountedSignal, Day, Findings, Signal, StuckThread } from '@rookery/schemas';
import { STUCK } from './team-rules';

/** Adds up one channel's signals and authors, by day. */
export class FindingsTally {
  private readonly signals = new Map<string, CountedSignal>();
  private readonly authors = new Map<string, Findings['authors'][number]>();
  private readonly stuck: StuckThread[] = [];

  /** `thread` is null in aggregate mode. */
  addSignal({ type, severity, confidence, day }: Signal, thread: string | null): void {
    const key = `${day} ${type} ${severity} ${confidence}`;
    const times = (this.signals.get(key)?.times ?? 0) + 1;
    this.signals.set(key, { type, severity, confidence, day, times });
    if (thread && type in STUCK) this.stuck.push({ type, day, thread });
  }

  addAuthor(day: Day, pseudonym: string): void {
    const messages = (this.authors.get(day + pseudonym)?.messages ?? 0) + 1;
    this.authors.set(day + pseudonym, { day, pseudonym, messages });
  }

  findings(): Findings {
    const { signals, authors, stuck } = this;
    return { signals: [...signals.values()], authors: [...authors.values()], stuck };
  }
}
