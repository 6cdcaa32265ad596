import type { Acceptance } from '@rookery/activities';
import type { Envelope, Line, Review } from '@rookery/schemas';
import {
  getExternalWorkflowHandle,
  isCancellation,
  upsertSearchAttributes,
} from '@temporalio/workflow';
import { JOB, REQUEST, STATE } from '../search-attributes';
import { startOnce } from '../start-once';
import {
  acceptReview,
  acceptStop,
  acceptTask,
  announceEnding,
  concludeTask,
  showProgress,
} from './activities';
import { codingTask, stopSignal } from './coding-task';

/** A new task needs no reply: its progress message is the acknowledgement. */
export async function directTask(mention: Envelope, text: string): Promise<Line[]> {
  return follow(await acceptTask(mention, text));
}

/** A comment on one of Rookery's pull requests steers its task, or continues it. */
export async function codingReview(review: Review): Promise<void> {
  await follow(await acceptReview(review));
  upsertSearchAttributes([{ key: STATE, value: 'answered' }]);
}

export async function stopTask(mention: Envelope): Promise<Line[]> {
  const stop = await acceptStop(mention);
  if ('answer' in stop) return stop.answer;
  const { number, workflowId } = stop.run;
  try {
    await getExternalWorkflowHandle(workflowId).signal(stopSignal, stop.by);
  } catch (error) {
    if (isCancellation(error)) throw error;
    // It has just ended, or an operator terminated it and it could not close its own record.
    await concludeTask(number, { ending: 'cancelled', note: `Stopped by ${stop.by.name}.` });
    await Promise.all([showProgress(number), announceEnding(number)]);
  }
  return [];
}

async function follow(acceptance: Acceptance): Promise<Line[]> {
  if ('answer' in acceptance) return acceptance.answer;
  const { number } = acceptance.run;
  await startOnce(codingTask, acceptance.run, { number }, [
    { key: JOB, value: 'coding' },
    { key: STATE, value: 'running' },
    { key: REQUEST, value: number },
  ]);
  return [];
}
