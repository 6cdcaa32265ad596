import { log, patched } from '@temporalio/workflow';
import { setbackFrom } from '../failures';
import { hasTracker, trackTask } from './activities';

/** Updates the task's work item, if there is a tracker. Its failure is never the task's. */
export async function updateTracker(number: number): Promise<void> {
  try {
    if (patched('tracker') && (await hasTracker())) await trackTask(number);
  } catch (error) {
    log.warn('The tracker was not updated', { reason: setbackFrom(error).message });
  }
}
