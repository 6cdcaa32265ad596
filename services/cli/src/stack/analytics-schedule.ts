import { createTemporalClient, Keyring, readSettings } from '@rookery/runtime';
import { ANALYTICS_SCHEDULE } from '@rookery/schemas';
import type { Client } from '@temporalio/client';
import { eventually } from './eventually';
import type { Stack } from './stack';

/** Takes a stack's hourly Schedule in hand, so that no day is scored while its chat is being played. */
export class AnalyticsSchedule {
  constructor(private readonly stack: Pick<Stack, 'environment'>) {}

  pause(): Promise<void> {
    return this.#with(({ schedule }) => schedule.getHandle(ANALYTICS_SCHEDULE).pause());
  }

  resume(): Promise<void> {
    return this.#with(({ schedule }) => schedule.getHandle(ANALYTICS_SCHEDULE).unpause());
  }

  /** Triggers one run, and waits for its end. Its reports may still be on their way. */
  run(): Promise<void> {
    return this.#with(async ({ schedule, workflow }) => {
      const handle = schedule.getHandle(ANALYTICS_SCHEDULE);
      const { numActionsTaken: before } = (await handle.describe()).info;
      await handle.trigger('ALLOW_ALL');
      const { action } = await eventually('a run of the analytics Schedule', async () => {
        const { numActionsTaken, recentActions } = (await handle.describe()).info;
        return numActionsTaken > before && recentActions.at(-1);
      });
      await workflow
        .getHandle(action.workflow.workflowId, action.workflow.firstExecutionRunId)
        .result();
    });
  }

  async #with(use: (client: Client) => Promise<void>): Promise<void> {
    const settings = readSettings(this.stack.environment);
    const client = createTemporalClient(settings, new Keyring(settings.ROOKERY_ENCRYPTION_KEYS));
    await use(client).finally(() => client.connection.close());
  }
}
