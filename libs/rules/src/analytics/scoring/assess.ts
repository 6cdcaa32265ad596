import type { Assessment, DayActivity, Participation, Period, Tuning } from '@rookery/schemas';
import { addCounts } from './activity';
import { baselineOf, findAnomalies } from './anomalies';
import { checkFloor, MIN_ACTIVE_AUTHORS, type FloorCheck } from './floor';
import { findInsights } from './insights';
import { scorePillars } from './scores';

export interface AssessmentInput extends Omit<FloorCheck, 'activeAuthors'> {
  team: string;
  period: Period;
  /** Over the whole period. It cannot be added up from days, which do not say who wrote. */
  participation: Participation;
  /** The period's days and, for the baseline, those before it. */
  days: readonly DayActivity[];
  tuning?: Tuning;
}

/** All that may be said of a team for a day, a week or any other period. The floor comes first. */
export function assess(input: AssessmentInput): Assessment {
  const { team, period, participation, members, tuning } = input;
  const withheld = checkFloor({ ...input, activeAuthors: participation.activeAuthors });
  if (withheld) return { team, period, withheld };

  const inPeriod = ({ day }: DayActivity) => day >= period.from && day <= period.to;
  const counts = addCounts(input.days.filter(inPeriod).map((day) => day.counts));
  const activity = { ...participation, counts, members: members.size };
  // A day on which few people wrote adds to the totals, but is never shown or compared by itself.
  const shown = input.days
    .filter(({ day, activeAuthors }) => day <= period.to && activeAuthors >= MIN_ACTIVE_AUTHORS)
    .sort((a, b) => a.day.localeCompare(b.day));
  return {
    team,
    period,
    withheld,
    activity,
    days: shown.filter(inPeriod),
    scores: scorePillars(activity),
    insights: findInsights(activity, tuning),
    baseline: baselineOf(Math.max(0, shown.length - 1)),
    anomalies: shown.flatMap((day, index) =>
      inPeriod(day) ? findAnomalies(day, shown.slice(0, index)) : [],
    ),
  };
}
