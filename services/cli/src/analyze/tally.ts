import { participationOf, type AssessmentInput } from '@rookery/rules/analytics';
import type { Day, Signal, SignalCounts } from '@rookery/schemas';

type MessagesByAuthor = Map<string, number>;

/** Adds up by day what the service would keep in its tables. */
export class Tally {
  private readonly days = new Map<Day, { counts: SignalCounts; authors: MessagesByAuthor }>();
  private readonly authors: MessagesByAuthor = new Map();

  /** Where an export lists no members, those who wrote are the members. */
  constructor(private readonly members: ReadonlySet<string> | undefined) {}

  addSignal({ day, type }: Signal): void {
    const { counts } = this.on(day);
    counts[type] = (counts[type] ?? 0) + 1;
  }

  addMessage(day: Day, { author, bot }: { author: string; bot: boolean }): void {
    const { authors } = this.on(day);
    if (bot || this.members?.has(author) === false) return;
    for (const each of [authors, this.authors]) each.set(author, (each.get(author) ?? 0) + 1);
  }

  total(): Pick<AssessmentInput, 'period' | 'members' | 'participation' | 'days'> {
    const members = this.members ?? new Set(this.authors.keys());
    const names = [...this.days.keys()].sort();
    return {
      period: { from: names[0] ?? '', to: names.at(-1) ?? '' },
      members,
      participation: participationOf(this.authors.values()),
      days: [...this.days].map(([day, { counts, authors }]) => ({
        day,
        counts,
        members: members.size,
        ...participationOf(authors.values()),
      })),
    };
  }

  private on(day: Day) {
    const totals = this.days.get(day) ?? { counts: {}, authors: new Map<string, number>() };
    this.days.set(day, totals);
    return totals;
  }
}
