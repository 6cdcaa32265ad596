import { Controller, Inject, NotFoundException } from '@nestjs/common';
import { NOTICES, queueOf, type Situation, startOfDay, tallyOf } from '@rookery/rules/backlog';
import type { Runtime } from '@rookery/runtime';
import type { Store } from '@rookery/store';
import { type Answer, type Call, Endpoint, requireJob, timeView, toPage } from '../rest';
import { RUNTIME, STORE } from '../tokens';
import { budgetView, eventView, itemView } from './backlog-view';

const CLOSED_SHOWN = 50;

@Controller()
export class BoardController {
  constructor(
    @Inject(RUNTIME) private readonly runtime: Runtime,
    @Inject(STORE) private readonly store: Store,
  ) {}

  @Endpoint('getBacklog')
  async board({ query: { repository } }: Call<'getBacklog'>): Promise<Answer<'getBacklog'>> {
    const { items, runs } = this.store.backlog;
    const situation = await this.#situation();
    const found = queueOf(situation).filter(
      (item) => !repository || item.repository === repository,
    );
    for (const state of ['in-progress', 'in-review'] as const)
      found.push(...(await items.list({ state, repository })));
    for (const state of ['done', 'failed', 'dismissed'] as const)
      found.push(...(await items.list({ state, repository }, CLOSED_SHOWN)));
    // One that moved on between two reads is in both.
    const latest = new Map(found.map((item) => [item.number, item]));
    const tokens = await runs.tokensOf([...latest.keys()]);
    return { items: [...latest.values()].map((item) => itemView(item, situation.policy, tokens)) };
  }

  @Endpoint('getBacklogItem')
  async item({ params: { number } }: Call<'getBacklogItem'>): Promise<Answer<'getBacklogItem'>> {
    const policy = requireJob(this.runtime.policy, 'backlog');
    const { items, runs, events } = this.store.backlog;
    // In this order, so that the item is never behind its own timeline.
    const timeline = (await events.timeline(number)).map(eventView);
    const item = await items.find({ number });
    if (!item) throw new NotFoundException(`There is no backlog item #${number}.`);
    return { ...itemView(item, policy, await runs.tokensOf([number])), timeline };
  }

  @Endpoint('getBacklogBudget')
  async budget(): Promise<Answer<'getBacklogBudget'>> {
    return budgetView(await this.#situation());
  }

  @Endpoint('listBacklogNotices')
  async notices({
    query: { cursor, limit },
  }: Call<'listBacklogNotices'>): Promise<Answer<'listBacklogNotices'>> {
    requireJob(this.runtime.policy, 'backlog');
    const rows = await this.store.backlog.events.page(NOTICES, cursor, limit + 1);
    return toPage(rows, limit, ({ id }) => id, eventView);
  }

  @Endpoint('listBacklogScans')
  async scans({
    query: { cursor, limit },
  }: Call<'listBacklogScans'>): Promise<Answer<'listBacklogScans'>> {
    requireJob(this.runtime.policy, 'backlog');
    const { runs, tasks, ledger } = this.store.backlog;
    const rows: Answer<'listBacklogScans'>['items'] = [];
    for (const run of await runs.scans(cursor, limit + 1)) {
      const { state, note = null, plan } = await tasks.get(run.task);
      rows.push({
        ...tallyOf(run),
        task: run.task,
        repository: run.repository,
        trigger: run.scan?.trigger ?? 'manual',
        state,
        note,
        commit: plan?.baseCommit ?? null,
        tokens: (await ledger.spending(run.task)).charged,
        startedAt: timeView(run.startedAt),
      });
    }
    return toPage(
      rows,
      limit,
      ({ task }) => task,
      (row) => row,
    );
  }

  async #situation(): Promise<Situation> {
    const [policy, now] = [requireJob(this.runtime.policy, 'backlog'), Date.now()];
    return {
      policy,
      now,
      ...(await this.store.backlog.snapshot(now, startOfDay(now, policy.timezone))),
    };
  }
}
