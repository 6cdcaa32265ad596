import type { JourneyActivities, ScheduledActivities } from '@rookery/activities';
import type { CODING_QUEUE, JourneyResult } from '@rookery/schemas';
import { proxyActivities, upsertSearchAttributes, workflowInfo } from '@temporalio/workflow';
import { outsideCall } from '../activity-options';
import { setbackFrom } from '../failures';
import { JOB, STATE } from '../search-attributes';

const taskQueue: typeof CODING_QUEUE = 'rookery-coding';

/** A journey that fails is a result, and is not tried again. The attempts are for git and for lost workers. */
const { walkScheduledJourney } = proxyActivities<ScheduledActivities>({
  ...outsideCall('5 hours', 5),
  startToCloseTimeout: '5 hours',
  scheduleToStartTimeout: '15 minutes',
  taskQueue,
});
/** Not for long, since the Schedule skips its next runs meanwhile, and each of them would try too. */
const { reportJourney } = proxyActivities<JourneyActivities>(outsideCall('10 minutes'));

/** One run of one journey, on its Schedule. */
export async function scheduledJourney(name: string): Promise<void> {
  const result = await walkScheduledJourney(name).catch((error: unknown): JourneyResult => ({
    name,
    outcome: 'broken',
    output: setbackFrom(error).message,
  }));
  if (!result) return;
  upsertSearchAttributes([
    { key: JOB, value: 'journeys' },
    { key: STATE, value: result.outcome },
  ]);
  await reportJourney(workflowInfo().runId, result);
}
