import { concludeTask, hasUnreadMessages } from './activities';
import { runBlueprint } from './blueprint';
import { conduct, prepare } from './conduct';
import { passChecks } from './rounds';
import { Halt, type TaskRun } from './task-run';

/** Keeps the history small however much people steer: each message can cost a set of rounds. */
const MAX_FOLLOW_UPS = 20;

/** One task, from a message to a pull request. All that is large is in the store, under `number`. */
export async function codingTask({ number }: { number: number }): Promise<void> {
  await conduct(number, seeThrough);
}

async function seeThrough(task: TaskRun): Promise<undefined> {
  const itinerary = await prepare(task);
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
