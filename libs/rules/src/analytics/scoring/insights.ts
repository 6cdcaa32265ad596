import type { Activity, Insight, InsightRuleId, Tuning } from '@rookery/schemas';
import { METRIC_IDS, METRICS } from './metrics';

interface InsightRule {
  threshold: number;
  /** With fewer cases, one misread message could set the rule off. */
  minCases: number;
  advice: string;
}

export const INSIGHT_RULES: Record<InsightRuleId, InsightRule> = {
  'open-loops': {
    threshold: 0.2,
    minCases: 8,
    advice: 'Take turns to look for unanswered questions each morning.',
  },
  'slow-replies': {
    threshold: 0.3,
    minCases: 5,
    advice: 'Agree how soon a mention needs a reply, and that "not today" is a reply.',
  },
  'unresolved-threads': {
    threshold: 0.5,
    minCases: 3,
    advice: 'Move a long thread to a call, and post the decision at its end.',
  },
  'unowned-tasks': {
    threshold: 0.4,
    minCases: 5,
    advice: 'Ask a named person, not "someone".',
  },
  'undated-tasks': {
    threshold: 0.6,
    minCases: 5,
    advice: 'Say by when, even if the answer is next month.',
  },
  'after-hours': {
    threshold: 0.2,
    minCases: 30,
    advice: "Check that the team's hours are set right, then ask what pushes work outside them.",
  },
  'uneven-participation': {
    threshold: 0.55,
    minCases: 50,
    advice: 'A few people carry the conversation. Rotate who answers first.',
  },
};

/** The rules that a period sets off, the furthest past its threshold first. */
export function findInsights(activity: Activity, tuning: Tuning = {}): Insight[] {
  return METRIC_IDS.flatMap((rule): Insight[] => {
    const { minCases, advice, threshold: untuned } = INSIGHT_RULES[rule];
    const threshold = toThousandths(untuned * (tuning[rule] ?? 1));
    const measure = METRICS[rule].measure(activity);
    if (!measure || measure.cases < minCases) return [];
    const value = toThousandths(measure.rate);
    if (value < threshold) return [];
    const severity = value >= 1.5 * threshold ? 'high' : 'medium';
    return [{ rule, severity, value, threshold, text: measure.text, advice }];
  }).sort((a, b) => b.value / b.threshold - a.value / a.threshold);
}

export function toThousandths(number: number): number {
  return Math.round(number * 1000) / 1000;
}
