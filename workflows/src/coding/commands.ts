import type { Acceptance } from '@rookery/activities';
import type { Envelope, Line, Review } from '@rookery/schemas';
import {
  getExternalWorkflowHandle,
  isCancellation,
  upsertSearchAttributes,
} from '@temporalio/workflow';
import { wake } from '../fleet/wake';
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
import { codingTask } from './coding-task';
import { stopSignal } from './conduct';
import { updateTracker } from './tracking';

/** A new task needs no reply: its progress message is the acknowledgement. */
export async function directTask(mention: Envelope, text: string): Promise<Line[]> {
  return follow(await acceptTask(mention, text));
}

/** A comment on one of Rookery's pull requests steers, stops or continues its task. */
export async function codingReview(review: Review): Promise<void> {
  await follow(await acceptReview(review));
  upsertSearchAttributes([{ key: STATE, value: 'answered' }]);
}

export async function stopTask(mention: Envelope): Promise<Line[]> {
  return follow(await acceptStop(mention));
}

export async function follow(acceptance: Acceptance): Promise<Line[]> {
  if ('answer' in acceptance) {
    if (acceptance.wake) await wake(acceptance.wake);
    return acceptance.answer;
  }
  await ('stop' in acceptance ? stop(acceptance) : start(acceptance));
  return [];
}

function start({ run }: Extract<Acceptance, { run: unknown }>): Promise<void> {
  const { number } = run;
  return startOnce(codingTask, run, { number }, [
    { key: JOB, value: 'coding' },
    { key: STATE, value: 'running' },
    { key: REQUEST, value: number },
  ]);
}

export async function stop({
  stop: run,
  by,
}: Extract<Acceptance, { stop: unknown }>): Promise<void> {
  const { number, workflowId } = run;
  try {
    await getExternalWorkflowHandle(workflowId).signal(stopSignal, by);
  } catch (error) {
    if (isCancellation(error)) throw error;
    // It has not begun, has just ended, or was terminated and could not close its own record.
    await concludeTask(number, { ending: 'cancelled', note: `Stopped by ${by.name}.` });
    await Promise.all([showProgress(number), announceEnding(number), updateTracker(number)]);
  }
}
