import type { Itinerary } from '@rookery/activities';
import type { Conclusion, Requester, TaskProgress } from '@rookery/schemas';
import {
  CancellationScope,
  defineSignal,
  isCancellation,
  setHandler,
  upsertSearchAttributes,
} from '@temporalio/workflow';
import { setbackFrom } from '../failures';
import { STATE } from '../search-attributes';
import { announceEnding, concludeTask, planTask } from './activities';
import { Halt, TaskRun } from './task-run';

export const stopSignal = defineSignal<[Pick<Requester, 'name'>], 'stop'>('stop');

/**
 * The frame of every workflow that works one task: it can be stopped, and however `body` ends, the
 * task is concluded, its thread is told and its workspace is removed.
 */
export async function conduct(
  number: number,
  body: (task: TaskRun) => Promise<Conclusion | undefined>,
): Promise<TaskProgress['state']> {
  const task = new TaskRun(number);
  const work = new CancellationScope();
  let stoppedBy = 'an operator';
  setHandler(stopSignal, ({ name }) => {
    stoppedBy = name;
    work.cancel();
  });

  task.refreshTracker();
  const conclusion = await work
    .run(() => body(task))
    .catch((error: unknown): Conclusion => {
      if (error instanceof Halt) return error.conclusion;
      if (isCancellation(error)) return { ending: 'cancelled', note: `Stopped by ${stoppedBy}.` };
      return { ending: 'setup-failed', note: setbackFrom(error).message };
    });

  return CancellationScope.nonCancellable(async () => {
    const ending = await concludeTask(number, conclusion);
    upsertSearchAttributes([{ key: STATE, value: ending }]);
    task.refreshProgress();
    task.refreshTracker();
    task.lanes.add('thread', () => announceEnding(number));
    await task.leaveSeat();
    await task.lanes.drain();
    return ending;
  });
}

/** Fixes the base commit, the blueprint and the branch, and sets up a workspace. */
export function prepare(task: TaskRun): Promise<Itinerary> {
  return task.step('prepare', 'setup-failed', async () => {
    const planned = await planTask(task.number);
    await task.onBench((bench, seat) => bench.prepareWorkspace(seat));
    return planned;
  });
}
