import type { Participation, SignalCounts, SignalType } from '@rookery/schemas';

/** From how many messages each person wrote, in any order. Evenness is 1 − the Gini coefficient. */
export function participationOf(messagesByAuthor: Iterable<number>): Participation {
  const counts = [...messagesByAuthor].filter((count) => count > 0).sort((a, b) => a - b);
  const authors = counts.length;
  if (authors === 0) return { activeAuthors: 0, evenness: 0 };
  const spread = sum(counts.map((count, rank) => (2 * rank + 1 - authors) * count));
  const gini = spread / (authors * sum(counts));
  return { activeAuthors: authors, evenness: Math.round((1 - gini) * 100) / 100 };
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
