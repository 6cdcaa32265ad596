import { limitExcuses } from './findings';
import type { Judged } from './jobs/job';

/** One request, from its first event to its verdict. */
export interface Case extends Judged {
  name: string;
  /** Its messages, clicks, posts and comments. Copies are not counted. */
  acknowledged: number;
  /** Whether its people got as far as their answer. */
  finished: boolean;
  error?: string;
}

export interface Tally {
  acknowledged: number;
  /** The acknowledged events of requests that finished and lost nothing. */
  completed: number;
  lost: number;
  duplicated: number;
  unauthorized: number;
  /** Requests, not events. */
  unfinished: number;
  /** Losses that the guarantees table allows, by effect and cause. */
  apart: Record<string, number>;
  findings: string[];
}

export interface Result extends Tally {
  seed: number;
  requests: number;
  /** Processes killed or frozen. */
  faults: number;
  jobs: Record<string, number>;
  processFaults: Record<string, number>;
  aims: Record<string, { aimed: number; hit: number }>;
  outsideCalls: Record<string, number>;
  deliveries: Record<string, number>;
  /** Processes that ended by themselves, or did not come back. */
  problems: string[];
  seconds: number;
  /** Where a failed run's logs and evidence are. */
  logs?: string;
}

export function tally(cases: Case[], crashes: number): Tally {
  const findings = limitExcuses(
    cases.flatMap(({ name, findings }) => findings.map((finding) => ({ name, ...finding }))),
    crashes,
  );
  const {
    lost = [],
    duplicated = [],
    unauthorized = [],
    apart = [],
  } = Object.groupBy(findings, ({ verdict }) => verdict);
  const events = (some: Case[]): number => some.reduce((sum, each) => sum + each.acknowledged, 0);
  const unfinished = cases.filter(({ finished }) => !finished);
  const excused = Map.groupBy(apart, ({ effect, cause }) => `${effect}, lost to ${cause}`);
  return {
    acknowledged: events(cases),
    completed: events(
      cases.filter(({ name, finished }) => finished && !lost.some((each) => each.name === name)),
    ),
    lost: lost.length,
    duplicated: duplicated.length,
    unauthorized: unauthorized.length,
    unfinished: unfinished.length,
    apart: Object.fromEntries([...excused].map(([name, { length }]) => [name, length])),
    findings: [
      ...[...unauthorized, ...duplicated, ...lost].map(
        ({ name, verdict, effect }) => `${name}: ${verdict} ${effect}`,
      ),
      ...unfinished.map(({ name, error }) => `${name}: ${error ?? 'did not finish'}`),
    ],
  };
}

export function passed({ findings, problems }: Pick<Result, 'findings' | 'problems'>): boolean {
  return findings.length + problems.length === 0;
}
