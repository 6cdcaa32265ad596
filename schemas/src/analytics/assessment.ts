import type { InsightRuleId } from './insight-rules';
import type { Activity, Day, DayActivity, Severity } from './signals';

export interface Withheld {
  reason: 'too_few_members' | 'too_few_authors' | 'overlapping_team' | 'scored_too_late';
  explanation: string;
}

export type Pillar = 'responsiveness' | 'followThrough' | 'clarity' | 'participation' | 'load';

/** Whole numbers from 0 to 100, higher being better; null where there is no evidence. */
export type Scores = Record<Pillar, number | null>;

export interface Insight {
  rule: InsightRuleId;
  severity: Severity;
  /** The rate found and the rate that sets the rule off, both from 0 to 1. */
  value: number;
  threshold: number;
  text: string;
  advice: string;
}

/** The factor by which feedback has raised each rule's threshold. Absent means 1. */
export type Tuning = Partial<Record<InsightRuleId, number>>;

export interface Baseline {
  days: number;
  warmingUp: boolean;
  /** From 0 to 1. */
  confidence: number;
}

export interface Anomaly {
  metric: InsightRuleId;
  day: Day;
  value: number;
  usual: number;
  confidence: number;
  text: string;
}

/** Both days are included. */
export interface Period {
  from: Day;
  to: Day;
}

export type PeriodKind = 'daily' | 'weekly';

interface Subject {
  team: string;
  period: Period;
}

export interface ScoredAssessment extends Subject {
  withheld: null;
  activity: Activity;
  /** The period's days on which enough people wrote. */
  days: DayActivity[];
  scores: Scores;
  insights: Insight[];
  baseline: Baseline;
  anomalies: Anomaly[];
}

/** One that is withheld has no figures at all, so no caller can show them by mistake. */
export type Assessment = ScoredAssessment | (Subject & { withheld: Withheld });
