import { Controller, Inject, NotFoundException } from '@nestjs/common';
import { iterationJson } from '@rookery/rules/plans';
import type { Runtime } from '@rookery/runtime';
import { type PlanRun, planRunWorkflowId } from '@rookery/schemas';
import type { PlanRunView } from '@rookery/schemas/api';
import type { Store } from '@rookery/store';
import { type Answer, type Call, Endpoint, personView, runUrl, timeView, toPage } from '../rest';
import { RUNTIME, STORE } from '../tokens';

@Controller()
export class PlanRunsController {
  constructor(
    @Inject(RUNTIME) private readonly runtime: Runtime,
    @Inject(STORE) private readonly store: Store,
  ) {}

  @Endpoint('listPlanRuns')
  async list({ query: { cursor, limit } }: Call<'listPlanRuns'>): Promise<Answer<'listPlanRuns'>> {
    const runs = await this.store.planRuns.page(cursor, limit + 1);
    return toPage(runs, limit, ({ number }) => number, this.#view);
  }

  @Endpoint('getPlanRun')
  async get({ params: { number } }: Call<'getPlanRun'>): Promise<Answer<'getPlanRun'>> {
    const run = await this.store.planRuns.find(number);
    if (!run) throw new NotFoundException(`There is no plan run #${number}.`);
    return this.#view(run);
  }

  readonly #view = ({ pull, ...run }: PlanRun): PlanRunView => ({
    number: run.number,
    repository: run.repository.name,
    requester: personView(run.requester),
    from: run.checkout ? 'terminal' : 'chat',
    state: run.state,
    note: run.note ?? null,
    branch: run.branch ?? null,
    pull: pull ? { number: pull.number, url: pull.url, draft: pull.draft } : null,
    iterations: run.iterations.map(iterationJson),
    problems: run.problems,
    createdAt: timeView(run.createdAt),
    runUrl: runUrl(this.runtime.settings, planRunWorkflowId(run.number)),
  });
}
