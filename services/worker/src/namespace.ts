import { type Logger, publicSummary } from '@rookery/runtime';
import { SEARCH_ATTRIBUTES, TASK_QUEUE } from '@rookery/schemas';
import type * as workflows from '@rookery/workflows';
import { type Client, type Connection, ScheduleAlreadyRunning } from '@temporalio/client';
import proto from '@temporalio/proto';

const { IndexedValueType } = proto.temporal.api.enums.v1;
const INDEXED_AS = {
  Keyword: IndexedValueType.INDEXED_VALUE_TYPE_KEYWORD,
  Int: IndexedValueType.INDEXED_VALUE_TYPE_INT,
};

/** Registers the search attributes and Schedules. Safe to repeat, and for several workers at once. */
export async function prepareNamespace(client: Client, logger: Logger): Promise<void> {
  try {
    await addSearchAttributes(client);
  } catch (err) {
    // Another worker got there first, or this is Temporal Cloud, where an admin adds them.
    logger.warn({ err, needed: SEARCH_ATTRIBUTES }, 'Could not register the search attributes');
  }
  try {
    await client.schedule.create({
      scheduleId: 'rookery-upkeep',
      spec: { intervals: [{ every: '1 day' }], jitter: '1 hour' },
      action: {
        type: 'startWorkflow',
        workflowType: 'upkeep' satisfies keyof typeof workflows,
        workflowId: 'upkeep',
        taskQueue: TASK_QUEUE,
        staticSummary: publicSummary('rotate linked tokens and prune old keys'),
      },
    });
  } catch (error) {
    if (!(error instanceof ScheduleAlreadyRunning)) throw error;
  }
}

async function addSearchAttributes({ connection, options: { namespace } }: Client): Promise<void> {
  const { operatorService } = connection as Connection;
  const { customAttributes } = await operatorService.listSearchAttributes({ namespace });
  const missing = Object.entries(SEARCH_ATTRIBUTES).filter(([name]) => !(name in customAttributes));
  if (missing.length === 0) return;
  const searchAttributes = Object.fromEntries(
    missing.map(([name, type]) => [name, INDEXED_AS[type]]),
  );
  await operatorService.addSearchAttributes({ namespace, searchAttributes });
}
