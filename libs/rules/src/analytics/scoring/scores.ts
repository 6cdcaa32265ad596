import type { Activity, AnswerSignalType, InsightRuleId, Pillar, Scores } from '@rookery/schemas';
import { ANSWER_BUCKETS } from '../tracking/waits';
import { sum } from './activity';
import { answeredCount, METRICS } from './metrics';

export const PILLAR_NAMES: Record<Pillar, string> = {
  responsiveness: 'Responsiveness',
  followThrough: 'Follow-through',
  clarity: 'Clarity',
  participation: 'Participation',
  load: 'Load',
};

export const PILLARS = Object.keys(PILLAR_NAMES) as Pillar[];

/** An hour earns as much as a minute: a score should not reward dropping everything for chat. */
const ANSWER_CREDIT: Record<AnswerSignalType, number> = {
  answered_15m: 1,
  answered_1h: 1,
  answered_4h: 0.8,
  answered_8h: 0.5,
  answered_later: 0.25,
};

/** The formulas are set out in docs/analytics.md. */
export function scorePillars(activity: Activity): Scores {
  const { activeAuthors, members, evenness } = activity;
  const avoided = (metric: InsightRuleId, steepness = 1) => {
    const measure = METRICS[metric].measure(activity);
    return measure && Math.max(0, 1 - steepness * measure.rate);
  };
  const reach = Math.min(1, activeAuthors / members);
  return {
    responsiveness: blend([0.7, answerSpeed(activity)], [0.3, avoided('slow-replies')]),
    followThrough: blend([0.7, avoided('open-loops')], [0.3, avoided('unresolved-threads')]),
    clarity: blend([0.6, avoided('unowned-tasks')], [0.4, avoided('undated-tasks')]),
    participation: activeAuthors === 0 ? null : blend([0.5, reach], [0.5, evenness]),
    load: blend([1, avoided('after-hours', 2)]),
  };
}

function answerSpeed({ counts }: Activity): number | null {
  const questions = answeredCount(counts) + (counts.open_loop ?? 0);
  const credit = sum(ANSWER_BUCKETS.map(({ type }) => ANSWER_CREDIT[type] * (counts[type] ?? 0)));
  return questions === 0 ? null : credit / questions;
}

/** A weighted mean, out of 100, of the parts for which there is evidence. */
function blend(...parts: [weight: number, value: number | null][]): number | null {
  const weights = sum(parts.map(([weight, value]) => (value === null ? 0 : weight)));
  const total = sum(parts.map(([weight, value]) => weight * (value ?? 0)));
  return weights === 0 ? null : Math.round((100 * total) / weights);
}
