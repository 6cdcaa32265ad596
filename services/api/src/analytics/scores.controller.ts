import { Controller, ForbiddenException, Inject, NotFoundException } from '@nestjs/common';
import { addressesOf, isListed, thanksForFeedback } from '@rookery/rules';
import type { Runtime } from '@rookery/runtime';
import { type AnalyticsTeam, reportWorkflowId } from '@rookery/schemas';
import type { AnalyticsStore, Store } from '@rookery/store';
import { type Answer, type Call, type Caller, Endpoint, runUrl, timeView } from '../rest';
import { RUNTIME, STORE } from '../tokens';

/** A team's figures are for its owners and the admins, here as in its reports. */
@Controller()
export class ScoresController {
  readonly #store: AnalyticsStore;

  constructor(
    @Inject(RUNTIME) private readonly runtime: Runtime,
    @Inject(STORE) store: Store,
  ) {
    this.#store = store.analytics;
  }

  @Endpoint('listAnalyticsTeams')
  async teams({ caller }: Call<'listAnalyticsTeams'>): Promise<Answer<'listAnalyticsTeams'>> {
    const { channels, erasure, trends } = this.#store;
    const [read, deletions] = [await channels.list(), await erasure.pending()];
    const items = [];
    for (const { name, owners } of this.#teamsOf(caller)) {
      const [week] = await trends.latest(name, 'weekly', 1);
      const dueAt = deletions.find(({ team }) => team === name)?.dueAt;
      items.push({
        name,
        owners,
        channels: read.filter(({ team }) => team === name).length,
        latest: week ?? (await trends.latest(name, 'daily', 1))[0] ?? null,
        deletionDueAt: dueAt ? timeView(dueAt) : null,
      });
    }
    return { items };
  }

  @Endpoint('listScores')
  async scores({ caller, params, query }: Call<'listScores'>): Promise<Answer<'listScores'>> {
    const team = this.#admit(caller, params.team);
    return { items: await this.#store.trends.latest(team, query.kind, query.limit) };
  }

  @Endpoint('getLatestReport')
  async report({
    caller,
    params,
    query,
  }: Call<'getLatestReport'>): Promise<Answer<'getLatestReport'>> {
    const latest = await this.#store.trends.latestScore(
      this.#admit(caller, params.team),
      query.kind,
    );
    if (!latest) return { report: null };
    const { number, kind, summary, reported, notUseful, assessment } = latest;
    const { period, activity, scores, insights, anomalies, baseline } = assessment;
    return {
      report: {
        number,
        kind,
        ...period,
        members: activity.members,
        messages: activity.counts.message ?? 0,
        scores,
        summary,
        insights: insights.map(({ rule, severity, text, advice }) => ({
          rule,
          severity,
          text,
          advice,
          notUseful: notUseful.includes(rule),
        })),
        anomalies: anomalies.map(({ day, text, confidence }) => ({ day, text, confidence })),
        baseline,
        runUrl: reported ? runUrl(this.runtime.settings, reportWorkflowId(number)) : null,
      },
    };
  }

  @Endpoint('markNotUseful')
  async feedback({
    caller,
    params,
    body,
  }: Call<'markNotUseful'>): Promise<Answer<'markNotUseful'>> {
    const score = await this.#store.scores.find(params.number);
    if (!score) throw new NotFoundException(`There is no report ${params.number}.`);
    const team = this.#admit(caller, score.assessment.team);
    if (!score.assessment.insights.some(({ rule }) => rule === body.rule)) {
      throw new NotFoundException(`Report ${params.number} has no insight ${body.rule}.`);
    }
    await this.#store.tuning.vote(params.number, body.rule);
    return { status: 'done', message: thanksForFeedback(team) };
  }

  @Endpoint('getReportMail')
  async mail({ caller }: Call<'getReportMail'>): Promise<Answer<'getReportMail'>> {
    return { wanted: await this.#store.reports.wantsMail(caller.email) };
  }

  @Endpoint('setReportMail')
  async setMail({ caller, body }: Call<'setReportMail'>): Promise<Answer<'setReportMail'>> {
    for (const address of addressesOf(caller))
      await this.#store.reports.setWantsMail(address, body.wanted);
    return body;
  }

  #teamsOf(caller: Caller): AnalyticsTeam[] {
    const teams = this.runtime.policy.analytics?.teams ?? [];
    return teams.filter(({ owners }) => caller.role === 'admin' || isListed(caller, owners));
  }

  #admit(caller: Caller, named: string): string {
    const isIt = ({ name }: AnalyticsTeam): boolean => name.toLowerCase() === named.toLowerCase();
    const team = this.#teamsOf(caller).find(isIt);
    if (team) return team.name;
    if (!this.runtime.policy.analytics?.teams.some(isIt))
      throw new NotFoundException(`There is no team ${named}.`);
    throw new ForbiddenException("Only the team's owners, and admins, can see its figures.");
  }
}
