import type { AnalyticsTeamSettings, Severity, Signal, SignalType } from '@rookery/schemas';
import { DAY, WorkingTime } from '../working-time';

/** No wait or pseudonym outlives this, which leaves a day's slack in erasing them within seven. */
export const MEMORY_MS = 6 * DAY;

/** A team's settings, ready for use. */
export interface TeamRules extends Pick<AnalyticsTeamSettings, 'thresholds' | 'friction'> {
  calendar: WorkingTime;
}

export function teamRules(settings: AnalyticsTeamSettings): TeamRules {
  const { thresholds, friction } = settings;
  return { thresholds, friction, calendar: new WorkingTime(settings) };
}

const SEVERITIES: Partial<Record<SignalType, Severity>> = {
  open_loop: 'high',
  slow_reply: 'medium',
  unresolved_thread: 'medium',
  task_no_owner: 'medium',
  task_no_deadline: 'low',
  after_hours: 'low',
};

export function signalAt(time: number, type: SignalType, sure: number, rules: TeamRules): Signal {
  return {
    type,
    severity: SEVERITIES[type] ?? 'info',
    confidence: Math.round(sure * 10) / 10,
    day: rules.calendar.dayOf(time),
  };
}

/** The signals whose threads a detailed report points to. */
export const STUCK: Partial<Record<SignalType, string>> = {
  open_loop: 'Open loop',
  slow_reply: 'Slow reply',
  unresolved_thread: 'Unresolved thread',
  task_no_owner: 'Task with no owner',
};
