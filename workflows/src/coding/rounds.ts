import type { Itinerary, RoundVerdict } from '@rookery/activities';
import { CancellationScope, sleep } from '@temporalio/workflow';
import { hasUnreadMessages, presentChange, readForgeChecks } from './activities';
import { Halt, type TaskRun } from './task-run';

/** One round of Rookery's own checks, on a fresh copy of the change. */
export function checkRound(task: TaskRun, round: number): Promise<RoundVerdict> {
  return task.step(
    `ci-round-${round}`,
    'setup-failed',
    (key): Promise<RoundVerdict> => task.onBench((bench, seat) => bench.runRound(seat, key)),
    (result) => result === 'passed' || result === 'unchanged',
  );
}

/** Rookery's own checks, then the forge's. A failure of either uses a round. */
export async function passChecks(
  task: TaskRun,
  { ciRounds, forgeChecks }: Itinerary,
): Promise<void> {
  for (let round = 1; ; round++) {
    const verdict = await checkRound(task, round);
    if (verdict === 'unchanged') return;

    const isLast = round === ciRounds || verdict === 'stuck';
    if (verdict === 'passed' || isLast) {
      if (await hasUnreadMessages(task.number)) return;
      const onForge = await publish(task);
      if (!onForge || verdict !== 'passed') return;
      const failed = await watchForge(task, forgeChecks);
      if (!failed || isLast) return;
    }
    await task.agent('repair');
  }
}

/** Not cancellable once it pushes: a stop must not leave a branch that nobody was told of. */
async function publish(task: TaskRun): Promise<boolean> {
  await task.agent('summarize');
  return CancellationScope.nonCancellable(() =>
    task.step('publish', 'setup-failed', async () => {
      const result = await task.onBench((bench, seat) => bench.pushChange(seat));
      if ('ending' in result) throw new Halt(result);
      if (result.onForge) await presentChange(task.number);
      task.refreshTracker();
      return result.onForge;
    }),
  );
}

/** Returns whether the forge's checks failed. A message from a person ends the wait. */
async function watchForge(
  task: TaskRun,
  { appearWithin, finishWithin }: Itinerary['forgeChecks'],
): Promise<boolean> {
  await task.leaveSeat(); // The wait can be long, and needs no disk.
  const start = Date.now();
  const watch = async (key: string): Promise<boolean> => {
    for (let pause = 1000; ; pause = Math.min(pause * 2, 60_000)) {
      const { state, unread } = await readForgeChecks(task.number, key);
      const remaining = start + (state === 'none' ? appearWithin : finishWithin) - Date.now();
      if (state === 'passed' || state === 'failed' || unread || remaining <= 0) {
        if (state !== 'none') await presentChange(task.number);
        return state === 'failed';
      }
      await sleep(Math.min(pause, remaining));
    }
  };
  return task.step('github-checks', 'partial-success', watch, (failed) => !failed);
}
