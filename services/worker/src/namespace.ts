import {
  createTemporalClient,
  messageOf,
  publicSummary,
  type Runtime,
  signalBacklogKeeper,
} from '@rookery/runtime';
import { ANALYTICS_SCHEDULE, SEARCH_ATTRIBUTES, TASK_QUEUE } from '@rookery/schemas';
import type * as workflows from '@rookery/workflows';
import { type Client, ScheduleAlreadyRunning, type ScheduleSpec } from '@temporalio/client';
import { addSearchAttributes, lacksSearchAttribute, onceSearchable } from './search-attributes';

const WAKE_BACKLOG_EVERY_MS = 10 * 60_000;
const RENEW_SIGNAL: typeof workflows.renewSignal.name = 'renew';
const WAKE_SIGNAL: typeof workflows.wakeSignal.name = 'wake';

/**
 * Registers the search attributes and Schedules. Safe to repeat, and for several workers at once.
 * Returns what an operator must do by hand, if anything.
 */
export async function prepareNamespace(
  client: Client,
  { policy }: Pick<Runtime, 'policy'>,
  patienceMs = 30_000,
): Promise<string | undefined> {
  // It fails if another worker got there first, and on Temporal Cloud, where an admin adds them.
  const warning = await addSearchAttributes(client).then(
    () => undefined,
    (error: unknown) =>
      `The search attributes could not be checked (${messageOf(error)}). The namespace needs ${JSON.stringify(SEARCH_ATTRIBUTES)}.`,
  );
  await keepSchedule(
    client,
    'rookery-upkeep',
    'upkeep',
    'rotate linked tokens and prune old keys',
    {
      intervals: [{ every: '1 day' }],
      jitter: '1 hour',
    },
  );
  // Never removed: with the job off, its runs go on erasing what has been stored.
  if (policy.analytics) {
    await keepSchedule(client, ANALYTICS_SCHEDULE, 'analyticsCycle', 'score, report and erase', {
      // By the organisation's clock, since not every zone's 09:00 is on the hour in UTC.
      calendars: [{ hour: '*' }],
      timezone: policy.timezone,
    });
  }
  // At each start, since the settings or the keys may have changed.
  if (policy.backlog) {
    await onceSearchable(() => signalBacklogKeeper(client, RENEW_SIGNAL), patienceMs).catch(
      (error: unknown) => {
        // The warning says what to add, and a worker's next wake then starts the keeper.
        if (!warning || !lacksSearchAttribute(error)) throw error;
      },
    );
  }
  return warning;
}

/**
 * A terminated run cannot wake the keeper itself. And in a rolling restart, a worker with the old
 * settings may have answered the renewal, or ended the keeper.
 */
export function keepWakingBacklog({ settings, keyring, logger }: Runtime): NodeJS.Timeout {
  async function wake(): Promise<void> {
    const client = createTemporalClient(settings, keyring);
    await signalBacklogKeeper(client, WAKE_SIGNAL).finally(() => client.connection.close());
  }
  const warn = (err: unknown): void => logger.warn({ err }, 'The backlog could not be woken');
  return setInterval(() => void wake().catch(warn), WAKE_BACKLOG_EVERY_MS);
}

/** One that exists gets the new times, and stays paused if an operator has paused it. */
async function keepSchedule(
  { schedule }: Client,
  scheduleId: string,
  workflowType: keyof typeof workflows,
  summary: string,
  spec: ScheduleSpec,
): Promise<void> {
  const action = {
    type: 'startWorkflow',
    workflowType,
    workflowId: scheduleId.replace('rookery-', ''),
    taskQueue: TASK_QUEUE,
    staticSummary: publicSummary(summary),
  } as const;
  try {
    await schedule.create({ scheduleId, spec, action });
  } catch (error) {
    if (!(error instanceof ScheduleAlreadyRunning)) throw error;
    const existing = schedule.getHandle(scheduleId);
    if (spec.timezone && (await existing.describe()).spec.timezone !== spec.timezone) {
      await existing.update(({ policies, state }) => ({ policies, state, spec, action }));
    }
  }
}
