import {
  addDays,
  assess,
  BASELINE_DAYS,
  firstOpenDay,
  lastReportableDay,
  LiveTracker,
  participationOver,
  periodsToReport,
  SCORED_TOO_LATE,
  sweepChannel,
  type TeamRules,
  teamRules,
  tuneThresholds,
  weekOf,
  withoutAuthors,
  withSweepTime,
} from '@rookery/rules/analytics';
import type { AnalyticsTeam, DayActivity, Period, PeriodKind, ReadChannel } from '@rookery/schemas';
import { DEFAULT_RETENTION } from '@rookery/schemas';
import { activityInfo } from '@temporalio/activity';
import { type AnalyticsDependencies, teamNamed } from './dependencies';
import { Rosters } from './rosters';

export interface DueReport {
  number: number;
  kind: PeriodKind;
  team: string;
  period: Period;
}

export interface ScoringActivities {
  /** Erases what is past its time, and returns the teams that are not waiting to be deleted. */
  eraseAndListTeams(): Promise<string[]>;
  /** Does whatever is left to do for a team, so any number of missed or repeated runs is harmless. */
  bringUpToDate(team: string): Promise<DueReport[]>;
}

export function createScoringActivities(dependencies: AnalyticsDependencies): ScoringActivities {
  const { policy, store, timezone } = dependencies;
  let latest: { runId?: string; rosters: Rosters } | undefined;

  /** Each team is compared with every other, so members are listed once for the whole run. */
  function rostersOfThisRun(): Rosters {
    const runId = activityInfo().workflowExecution?.runId;
    if (!latest || latest.runId !== runId) latest = { runId, rosters: new Rosters(dependencies) };
    return latest.rosters;
  }

  async function sweep(channel: ReadChannel, now: number, rules: TeamRules): Promise<void> {
    await store.whileRead(channel, async (writer) => {
      const state = await writer.takeChannelState();
      const tracker = new LiveTracker(await writer.takeThreadsDue(now), rules);
      tracker.sweep(now);
      await writer.put(tracker.threads(), withSweepTime(state && sweepChannel(state, now)));
      await writer.add(tracker.findings());
    });
  }

  async function close(
    { name: team, minMembers }: AnalyticsTeam,
    kind: PeriodKind,
    period: Period,
  ): Promise<void> {
    const rosters = rostersOfThisRun();
    const { members, participationOn } = await rosters.of(team);
    const scoredTeams = [];
    // Over the whole week, so that of two overlapping teams one keeps all of it.
    for (const other of await store.scores.otherTeamsScored(team, weekOf(period.from))) {
      scoredTeams.push((await rosters.of(other)).members);
    }

    const scored = (await store.scores.dailyUpTo(team, period.to, BASELINE_DAYS + 7)).map(
      ({ period: { from: day }, activity }): DayActivity => ({ day, ...activity }),
    );
    const unscored = [...(await store.scores.countsByDay(team, period))].filter(
      ([day]) => !scored.some((each) => each.day === day),
    );
    const known =
      kind === 'daily'
        ? await participationOn(period.from)
        : participationOver(scored.filter(({ day }) => day >= period.from));
    if (!known && unscored.some(([, counts]) => counts.message)) {
      return store.scores.close(kind, { team, period, withheld: SCORED_TOO_LATE });
    }

    const participation = known ?? participationOver([]);
    const others = unscored.map(([day, counts]) => ({
      day,
      members: members.size,
      ...(kind === 'daily'
        ? { counts, ...participation }
        : { counts: withoutAuthors(counts), ...participationOver([]) }),
    }));
    const days = [...scored, ...others];
    const tuning = await store.tuning.of(team);
    await store.scores.close(
      kind,
      assess({ team, period, members, minMembers, scoredTeams, participation, days, tuning }),
    );
  }

  async function closeEndedPeriods(team: AnalyticsTeam, firstOpen: string): Promise<void> {
    for (const day of await store.scores.openDays(team.name, firstOpen)) {
      await close(team, 'daily', { from: day, to: day });
    }
    await store.scores.forgetAuthorsOfClosedDays();
    const closedWeeks = await store.scores.closed(team.name, 'weekly');
    for (const day of await store.scores.closed(team.name, 'daily')) {
      const week = weekOf(day);
      if (week.to >= firstOpen || closedWeeks.has(week.from)) continue;
      await close(team, 'weekly', week);
      closedWeeks.add(week.from);
    }
  }

  /** Includes those that an earlier attempt opened, whose workflows may not have been started. */
  async function openReports(
    { name: team, reports }: AnalyticsTeam,
    now: number,
  ): Promise<DueReport[]> {
    const due: DueReport[] = [];
    for (const kind of new Set(reports)) {
      const statuses = await store.reports.statuses(team, kind);
      const unfinished = statuses.filter(({ reported, finished }) => reported && !finished);
      const fresh = periodsToReport(statuses, lastReportableDay(now, timezone));
      for (const { number } of fresh) await store.reports.open(number);
      due.push(
        ...[...unfinished, ...fresh].map(({ number, period }) => ({ number, kind, team, period })),
      );
    }
    return due;
  }

  return {
    async eraseAndListTeams() {
      await store.keys.eraseOld();
      await store.erasure.carryOutDue();
      await store.erasure.applyRetention(policy?.retention ?? DEFAULT_RETENTION);
      const paused = (await store.erasure.pending()).map(({ team }) => team);
      return (policy?.teams ?? []).map(({ name }) => name).filter((name) => !paused.includes(name));
    },

    async bringUpToDate(name) {
      const team = teamNamed(name, policy);
      const rules = teamRules(team);
      const now = Date.now();
      const firstOpen = firstOpenDay(now, rules.calendar);
      const channels = await store.channels.list(name);
      if (channels.length === 0) return [];
      for (const channel of channels) await sweep(channel, now, rules);
      await store.tuning.onceFor(name, addDays(firstOpen, -1), tuneThresholds);
      await closeEndedPeriods(team, firstOpen);
      return openReports(team, now);
    },
  };
}
