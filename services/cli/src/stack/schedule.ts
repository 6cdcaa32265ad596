import { createTemporalClient, Keyring, readSettings } from '@rookery/runtime';
import type { Client } from '@temporalio/client';
import { eventually } from './eventually';
import type { Stack } from './stack';

/** One of a stack's Schedules, taken in hand. */
export class StackSchedule {
  constructor(
    private readonly stack: Pick<Stack, 'environment'>,
    private readonly id: string,
  ) {}

  pause(): Promise<void> {
    return this.#with(({ schedule }) => schedule.getHandle(this.id).pause());
  }

  resume(): Promise<void> {
    return this.#with(({ schedule }) => schedule.getHandle(this.id).unpause());
  }

  /** Triggers one run, and waits for its end. What it has started may still be running. */
  run(): Promise<void> {
    return this.#with(async ({ schedule, workflow }) => {
      const handle = schedule.getHandle(this.id);
      const { numActionsTaken: before } = (await handle.describe()).info;
      await handle.trigger('ALLOW_ALL');
      const { action } = await eventually(`a run of ${this.id}`, async () => {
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
