import { Controller, Inject } from '@nestjs/common';
import type { Runtime } from '@rookery/runtime';
import type { Store } from '@rookery/store';
import { type Answer, Endpoint, requireJob } from '../rest';
import { RUNTIME, STORE } from '../tokens';

@Controller()
export class JourneysController {
  constructor(
    @Inject(RUNTIME) private readonly runtime: Runtime,
    @Inject(STORE) private readonly store: Store,
  ) {}

  @Endpoint('listJourneys')
  async list(): Promise<Answer<'listJourneys'>> {
    const { schedules } = requireJob(this.runtime.policy, 'journeys');
    const items = Object.entries(schedules).map(async ([name, { repository, file }]) => {
      const standing = await this.store.journeyResults.find(name);
      const latest = standing && {
        outcome: standing.outcome,
        since: standing.since.toISOString(),
        ranAt: standing.ranAt.toISOString(),
        commit: standing.commit ?? null,
        output: standing.output,
      };
      return { name, repository, file, latest: latest ?? null };
    });
    return { items: await Promise.all(items) };
  }
}
