import type { InsightRuleId, Tuning } from '@rookery/schemas';
import { toThousandths } from './insights';
import { METRIC_IDS } from './metrics';

const RISE_PER_VOTE = 0.05;
const MAX_VOTES_A_NIGHT = 2;
const NIGHTLY_DRIFT = 0.005;

/** Feedback can make a rule quieter, but never silence it. */
const MAX_FACTOR = 1.5;

/** One night's tuning, from the "not useful" votes that each rule got since the night before. */
export function tuneThresholds(
  tuning: Tuning,
  notUseful: Partial<Record<InsightRuleId, number>>,
): Tuning {
  const tuned: Tuning = {};
  for (const rule of METRIC_IDS) {
    const votes = Math.min(notUseful[rule] ?? 0, MAX_VOTES_A_NIGHT);
    const change = votes > 0 ? votes * RISE_PER_VOTE : -NIGHTLY_DRIFT;
    const factor = toThousandths(Math.min((tuning[rule] ?? 1) + change, MAX_FACTOR));
    if (factor > 1) tuned[rule] = factor;
  }
  return tuned;
}
