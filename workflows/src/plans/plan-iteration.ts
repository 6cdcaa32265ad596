import type { AgentStepRef, Opened } from '@rookery/activities';
import type { Conclusion } from '@rookery/schemas';
import { CancellationScope } from '@temporalio/workflow';
import { hasUnreadMessages } from '../coding/activities';
import { conduct } from '../coding/conduct';
import { checkRound } from '../coding/rounds';
import { Halt, type TaskRun } from '../coding/task-run';
import { setbackFrom } from '../failures';
import { deskAt } from './activities';

/** Each message from a person can cost a step. Past this, the next task is still told of it. */
const MAX_FOLLOW_UPS = 20;

export interface IterationInput extends Pick<Opened, 'number' | 'step' | 'ciRounds'> {
  run: number;
  queue?: string;
}

/** One task of a plan: the agent works and ticks, Rookery checks, and only then is it committed. */
export async function planIteration(input: IterationInput): Promise<void> {
  const { run, number, queue } = input;
  const desk = deskAt(queue);
  await conduct(number, async (task) => {
    task.queue = queue;
    await task.step('prepare', 'setup-failed', () =>
      task.onBench((bench, seat) => bench.prepareWorkspace(seat)),
    );
    try {
      await workUntilChecksPass(task, input);
      // A stop must not leave the files changed and the branch behind.
      return await CancellationScope.nonCancellable(() =>
        task.step('commit', 'setup-failed', () => desk.landIteration({ run, number })),
      );
    } catch (error) {
      await CancellationScope.nonCancellable(() =>
        desk.withdrawPapers({ run, number }).catch(setbackFrom),
      );
      throw error;
    }
  });
}

async function workUntilChecksPass(task: TaskRun, input: IterationInput): Promise<void> {
  const { run, number, queue, ciRounds } = input;
  const desk = deskAt(queue);
  let step: AgentStepRef = input.step;
  for (let turn = 1, round = 1; ; turn++) {
    await desk.handOutPapers({ run, number }, `hand-out-${turn}`);
    await task.agent(step);
    const { marked, finish } = await desk.takeInPapers({ run, number }, `take-in-${turn}`);
    if (turn - round < MAX_FOLLOW_UPS && (await hasUnreadMessages(number))) {
      step = 'follow-up';
      continue;
    }

    const verdict = marked ? await checkRound(task, round) : 'unchanged';
    const isLast = round++ >= ciRounds || verdict === 'stuck';
    // What is done in part is committed too, and the next iteration takes the task up again.
    if (verdict === 'passed' && (!finish || isLast)) return;
    if (isLast) throw new Halt(marked ? CHECKS_FAILED : NOTHING_MARKED);
    step = verdict === 'failed' ? 'repair' : (finish ?? 'repair');
  }
}

const CHECKS_FAILED: Conclusion = {
  ending: 'agent-failed',
  note: 'The checks did not pass, so no box was ticked.',
};
const NOTHING_MARKED: Conclusion = {
  ending: 'nothing-changed',
  note: 'No criterion was met, and none was marked as blocked.',
};
