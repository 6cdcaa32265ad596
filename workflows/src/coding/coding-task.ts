import type { Itinerary, RoundVerdict } from '@rookery/activities';
import type { Conclusion, Requester } from '@rookery/schemas';
import {
  CancellationScope,
  defineSignal,
  isCancellation,
  setHandler,
  sleep,
  upsertSearchAttributes,
} from '@temporalio/workflow';
import { setbackFrom } from '../failures';
import { STATE } from '../search-attributes';
import {
  announceEnding,
  concludeTask,
  hasUnreadMessages,
  planTask,
  presentChange,
  readForgeChecks,
} from './activities';
import { runBlueprint } from './blueprint';
import { Halt, TaskRun } from './task-run';

export const stopSignal = defineSignal<[Pick<Requester, 'name'>], 'stop'>('stop');

/** Keeps the history small however much people steer: each message can cost a set of rounds. */
const MAX_FOLLOW_UPS = 20;

/** One task, from a message to a pull request. All that is large is in the store, under `number`. */
export async function codingTask({ number }: { number: number }): Promise<void> {
  const task = new TaskRun(number);
  const work = new CancellationScope();
  let stoppedBy = 'an operator';
  setHandler(stopSignal, ({ name }) => {
    stoppedBy = name;
    work.cancel();
  });

  task.refreshTracker();
  const halted = await work
    .run(() => seeThrough(task))
    .catch((error: unknown): Conclusion => {
      if (error instanceof Halt) return error.conclusion;
      if (isCancellation(error)) return { ending: 'cancelled', note: `Stopped by ${stoppedBy}.` };
      return { ending: 'setup-failed', note: setbackFrom(error).message };
    });

  await CancellationScope.nonCancellable(async () => {
    const ending = await concludeTask(number, halted);
    upsertSearchAttributes([{ key: STATE, value: ending }]);
    task.refreshProgress();
    task.refreshTracker();
    task.lanes.add('thread', () => announceEnding(number));
    await task.leaveSeat();
    await task.lanes.drain();
  });
}

async function seeThrough(task: TaskRun): Promise<undefined> {
  const itinerary = await task.step('prepare', 'setup-failed', async () => {
    const planned = await planTask(task.number);
    await task.onBench((bench, seat) => bench.prepareWorkspace(seat));
    return planned;
  });
  await runBlueprint(task, itinerary.steps);

  for (let followUps = 0; followUps <= MAX_FOLLOW_UPS; followUps++) {
    if (!(await hasUnreadMessages(task.number))) {
      await passChecks(task, itinerary);
      if ((await concludeTask(task.number)) !== 'running') return undefined;
    }
    await task.agent('follow-up');
  }
  throw new Halt({
    ending: 'agent-failed',
    note: 'It was steered too often. Reply to me here to carry on.',
  });
}

/** Rookery's own checks, then the forge's. A failure of either uses a round. */
async function passChecks(task: TaskRun, { ciRounds, forgeChecks }: Itinerary): Promise<void> {
  for (let round = 1; ; round++) {
    const verdict = await task.step(
      `ci-round-${round}`,
      'setup-failed',
      (key): Promise<RoundVerdict> => task.onBench((bench, seat) => bench.runRound(seat, key)),
      (result) => result === 'passed' || result === 'unchanged',
    );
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
