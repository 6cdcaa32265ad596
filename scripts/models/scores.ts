/** All in percent. */
export interface Scores {
  precision: number;
  recall: number;
  f1: number;
  falsePositiveRate: number;
}

export interface Verdict {
  predicted: boolean;
  label: boolean;
}

export function scoreVerdicts(verdicts: readonly Verdict[]): Scores {
  const count = (predicted: boolean, label: boolean): number =>
    verdicts.filter((verdict) => verdict.predicted === predicted && verdict.label === label).length;
  const [hits, falseAlarms, misses] = [count(true, true), count(true, false), count(false, true)];
  return {
    ...scoreMatches(hits, hits + falseAlarms, hits + misses),
    falsePositiveRate: (100 * falseAlarms) / (falseAlarms + count(false, false)),
  };
}

export function scoreMatches(
  hits: number,
  predicted: number,
  labelled: number,
): Omit<Scores, 'falsePositiveRate'> {
  return {
    precision: (100 * hits) / predicted,
    recall: (100 * hits) / labelled,
    f1: (200 * hits) / (predicted + labelled),
  };
}

export function printScores(title: string, scores: Partial<Scores>): void {
  const figures = Object.entries(scores).map(([name, value]) => `${name} ${value.toFixed(1)}`);
  console.log(`${title}: ${figures.join(', ')}`);
}
