/** Logistic regression over named features, with its threshold moved to a confidence of 0.5. */
export interface LinearModel {
  bias: number;
  weights: ReadonlyMap<string, number>;
}

export interface TextFeatures {
  /** Signs that count in full, however long the text is. */
  cues: string[];
  /** Words and word pairs. Each counts for less in a longer text, so length alone proves nothing. */
  terms: Set<string>;
}

export function termValue({ terms }: TextFeatures): number {
  return 1 / Math.sqrt(terms.size + 4);
}

export function logOdds({ bias, weights }: LinearModel, features: TextFeatures): number {
  let cues = 0;
  let terms = 0;
  for (const cue of features.cues) cues += weights.get(cue) ?? 0;
  for (const term of features.terms) terms += weights.get(term) ?? 0;
  return bias + cues + terms * termValue(features);
}

export function toConfidence(odds: number): number {
  return 1 / (1 + Math.exp(-odds));
}

/** Reads the bias from the first line, then a weight and its feature from each other line. */
export function parseLinearModel(table: string): LinearModel {
  const [bias, ...rows] = table.trim().split('\n');
  const weights = new Map<string, number>();
  for (const row of rows) {
    const gap = row.indexOf(' ');
    weights.set(row.slice(gap + 1), Number(row.slice(0, gap)));
  }
  return { bias: Number(bias), weights };
}
