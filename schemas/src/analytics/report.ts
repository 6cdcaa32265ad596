/** A sentence written by code. Its numbers are the only ones that a claim citing it may use. */
export interface Fact {
  id: string;
  text: string;
}

export interface Claim {
  text: string;
  factIds: string[];
}

export interface Chart {
  /** `bars` compares a few named values; `timeline` has a point for each day or week. */
  kind: 'bars' | 'timeline';
  /** A null value is unknown or withheld, which is not the same as zero. */
  points: { label: string; value: number | null }[];
  /** The end of the scale. Default: the largest value. */
  max?: number;
  unit?: '%';
}

export interface ReportSection {
  heading: string;
  chart?: Chart;
  items: { text: string; detail?: string; link?: string }[];
}

/** A report in no medium's markup. Every string is plain text, for the renderer to escape. */
export interface Report {
  title: string;
  subtitle: string;
  sections: ReportSection[];
  footer: string;
}
