import { Controller, Inject } from '@nestjs/common';
import type { Runtime } from '@rookery/runtime';
import type { CodingTask, MembershipRequest } from '@rookery/schemas';
import type { Some, Store } from '@rookery/store';
import { requestView } from '../requests/request-view';
import { type Answer, type Call, Endpoint } from '../rest';
import { taskView } from '../tasks/task-view';
import { RUNTIME, STORE } from '../tokens';
import { Standings } from './standings';

const FEW = 8;
const WEEK_MS = 7 * 86_400_000;
const FAILURES = ['agent-failed', 'setup-failed', 'over-budget'] as const;

@Controller()
export class OverviewController {
  constructor(
    @Inject(RUNTIME) private readonly runtime: Runtime,
    @Inject(STORE) private readonly store: Store,
    @Inject(Standings) private readonly standings: Standings,
  ) {}

  @Endpoint('getOverview')
  async overview({ caller }: Call<'getOverview'>): Promise<Answer<'getOverview'>> {
    const { runtime } = this;
    const { requestListings, taskListings, inbox, effects, tokenLedger } = this.store;
    const requests = ({ total, items }: Some<MembershipRequest>) => ({
      total,
      items: items.map((request) => requestView(request, runtime)),
    });
    const tasks = ({ total, items }: Some<CodingTask>) => ({
      total,
      items: items.map((task) => taskView(task, runtime.settings)),
    });
    // One after another, so that a page of people cannot take every connection from the webhooks.
    const weeklyTokens = runtime.policy.coding?.budget.weeklyTokens;
    return {
      waitingForMe: requests(
        await requestListings.waitingFor(await this.standings.of(caller), FEW),
      ),
      endingSoon: requests(await requestListings.endingBefore(Date.now() + WEEK_MS, FEW)),
      failedRequests: requests(await requestListings.failedWithin(WEEK_MS, FEW)),
      runningTasks: tasks(await taskListings.some({ states: ['running'] }, FEW)),
      failedTasks: tasks(await taskListings.some({ states: FAILURES, withinMs: WEEK_MS }, FEW)),
      waitingAgents: (await this.store.fleet.attention.waiting()).length,
      parkedEvents: (await inbox.backlog()).parked,
      failedEffects: await effects.countFailed(),
      budget: weeklyTokens ? { weeklyTokens, spent: await tokenLedger.spentThisWeek() } : null,
    };
  }
}
