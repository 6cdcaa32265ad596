import type { Anomaly, Baseline, DayActivity, InsightRuleId } from '@rookery/schemas';
import { percent } from '../wording';
import { sum } from './activity';
import { INSIGHT_RULES, toThousandths } from './insights';
import { METRIC_IDS, METRICS, type Measure } from './metrics';

const WARM_UP_DAYS = 3;
export const BASELINE_DAYS = 30;

/** A day stands out when it is worse than usual by both of these. */
const MIN_DEVIATIONS = 3;
const MIN_RISE = 0.15;

export function baselineOf(earlierDays: number): Baseline {
  const days = Math.min(earlierDays, BASELINE_DAYS);
  return { days, warmingUp: days < WARM_UP_DAYS, confidence: toThousandths(days / BASELINE_DAYS) };
}

/** Compares a day with the team's earlier scored days, given oldest first. */
export function findAnomalies(today: DayActivity, earlier: readonly DayActivity[]): Anomaly[] {
  const days = earlier.slice(-BASELINE_DAYS);
  return METRIC_IDS.flatMap((metric) => compare(metric, today, days) ?? []);
}

function compare(metric: InsightRuleId, today: DayActivity, days: DayActivity[]): Anomaly | null {
  const { name, measure } = METRICS[metric];
  const current = measure(today);
  const past = days.flatMap((day) => measure(day) ?? []);
  const { warmingUp, confidence } = baselineOf(past.length);
  if (warmingUp || !current || current.cases < INSIGHT_RULES[metric].minCases) return null;

  const usual = meanOver(past, ({ rate }) => rate);
  // An open loop takes days to fall due, so a team's first days show none however it works.
  if (metric === 'open-loops' && days.length <= WARM_UP_DAYS && usual === 0) return null;
  const dayToDay = meanOver(past, ({ rate }) => (rate - usual) ** 2);
  // A quiet day swings by chance alone, even after a spotless baseline.
  const byChance = Math.max(usual * (1 - usual), 0.05) / current.cases;
  const deviation = Math.sqrt(Math.max(dayToDay, byChance));
  if (current.rate - usual < Math.max(MIN_RISE, MIN_DEVIATIONS * deviation)) return null;
  return {
    metric,
    day: today.day,
    value: toThousandths(current.rate),
    usual: toThousandths(usual),
    confidence,
    text: `${name} stood at ${percent(current.rate)} on ${today.day}, against a usual ${percent(usual)}.`,
  };
}

function meanOver(days: Measure[], value: (day: Measure) => number): number {
  return sum(days.map((day) => value(day) * day.cases)) / sum(days.map(({ cases }) => cases));
}
