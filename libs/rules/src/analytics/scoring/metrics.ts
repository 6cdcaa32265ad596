import type { Activity, InsightRuleId, SignalCounts } from '@rookery/schemas';
import { ANSWER_BUCKETS } from '../tracking/waits';
import { count, percent } from '../wording';
import { sum } from './activity';

/** A rate from 0 to 1, lower being better, with the number of cases that it rests on. */
export interface Measure {
  rate: number;
  cases: number;
  text: string;
}

interface Metric {
  name: string;
  /** Null when nothing happened that could have gone either way. */
  measure(activity: Activity): Measure | null;
}

export function answeredCount(counts: SignalCounts): number {
  return sum(ANSWER_BUCKETS.map(({ type }) => counts[type] ?? 0));
}

function share(part = 0, cases = 0, noun: string, outcome: string): Measure | null {
  if (cases === 0) return null;
  const rate = part / cases;
  const text = `${count(part)} of ${count(cases, noun)} (${percent(rate)}) ${outcome}.`;
  return { rate, cases, text };
}

/** All that scores, insights and anomalies can see. Friction is left out on purpose. */
export const METRICS: Record<InsightRuleId, Metric> = {
  'open-loops': {
    name: 'Open loops',
    measure: ({ counts }) => {
      const cases = answeredCount(counts) + (counts.open_loop ?? 0);
      return share(counts.open_loop, cases, 'question', 'got no answer in time');
    },
  },
  'slow-replies': {
    name: 'Slow replies',
    measure: ({ counts: { slow_reply = 0, timely_reply = 0 } }) =>
      share(slow_reply, slow_reply + timely_reply, 'mention', 'got a slow reply or none'),
  },
  'unresolved-threads': {
    name: 'Unresolved threads',
    measure: ({ counts }) =>
      share(counts.unresolved_thread, counts.long_thread, 'long thread', 'ended unresolved'),
  },
  'unowned-tasks': {
    name: 'Tasks with no owner',
    measure: ({ counts }) => share(counts.task_no_owner, counts.task, 'task', 'had no owner'),
  },
  'undated-tasks': {
    name: 'Tasks with no deadline',
    measure: ({ counts }) => share(counts.task_no_deadline, counts.task, 'task', 'had no deadline'),
  },
  'after-hours': {
    name: 'After-hours messages',
    measure: ({ counts }) =>
      share(counts.after_hours, counts.message, 'message', 'came outside working hours'),
  },
  'uneven-participation': {
    name: 'Uneven participation',
    measure: ({ counts, activeAuthors, members, evenness }) => {
      if (activeAuthors === 0) return null;
      const text = `${count(activeAuthors)} of ${count(members, 'member')} wrote, with an evenness of ${percent(evenness)}.`;
      return { rate: 1 - evenness, cases: counts.message ?? 0, text };
    },
  },
};

export const METRIC_IDS = Object.keys(METRICS) as InsightRuleId[];
