import type { DayActivity, Participation, SignalCounts, SignalType } from '@rookery/schemas';

/** From how many messages each person wrote, in any order. Evenness is 1 − the Gini coefficient. */
export function participationOf(messagesByAuthor: Iterable<number>): Participation {
  const counts = [...messagesByAuthor].filter((count) => count > 0).sort((a, b) => a - b);
  const authors = counts.length;
  if (authors === 0) return { activeAuthors: 0, evenness: 0 };
  const spread = sum(counts.map((count, rank) => (2 * rank + 1 - authors) * count));
  const gini = spread / (authors * sum(counts));
  return { activeAuthors: authors, evenness: Math.round((1 - gini) * 100) / 100 };
}

/**
 * Who wrote is erased with each day, so a week's authors cannot be counted. The busiest day gives
 * a number that is never too high, which is the safe side for the floor.
 */
export function participationOver(days: readonly DayActivity[]): Participation {
  const active = days.filter(({ activeAuthors }) => activeAuthors > 0);
  if (active.length === 0) return { activeAuthors: 0, evenness: 0 };
  const weightOf = ({ counts }: DayActivity) => counts.message ?? 1;
  const evenness =
    sum(active.map((day) => day.evenness * weightOf(day))) / sum(active.map(weightOf));
  return {
    activeAuthors: Math.max(...active.map(({ activeAuthors }) => activeAuthors)),
    evenness: Math.round(evenness * 100) / 100,
  };
}

export function addCounts(all: Iterable<SignalCounts>): SignalCounts {
  const total: SignalCounts = {};
  for (const counts of all) {
    for (const type of Object.keys(counts) as SignalType[]) {
      total[type] = (total[type] ?? 0) + (counts[type] ?? 0);
    }
  }
  return total;
}

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
