import type { Conclusion } from '@rookery/schemas';
import {
  CancellationScope,
  CancelledFailure,
  continueAsNew,
  ContinueAsNew,
  patched,
  workflowInfo,
} from '@temporalio/workflow';
import { conduct, prepare } from '../coding/conduct';
import type { TaskRun } from '../coding/task-run';
import { describeAgent, planAgent, presentLastCommits, retireAgent } from './activities';
import { advance, type Position } from './turn';
import { Vigil } from './vigil';

/** Far below Temporal's own limit, so that a waiting agent is quick to load. */
const HISTORY_EVENTS = 500;

interface Input {
  number: number;
  /** From the run before this one. */
  carried?: { position: Position; steps: number; asking?: number };
}

/**
 * One agent of the fleet, for as long as it works as one task. Messages, answers and claims are all
 * in the store, and it looks there before every move, so continuing as new can lose none of them.
 */
export async function fleetAgent({ number, carried }: Input): Promise<void> {
  await conduct(number, async (task) => {
    const vigil = new Vigil(task, carried?.asking);
    let goesOn = false;
    try {
      return await live(task, vigil, carried);
    } catch (error) {
      goesOn = error instanceof ContinueAsNew;
      throw error;
    } finally {
      if (!goesOn)
        await CancellationScope.nonCancellable(async () => {
          await retireAgent(number);
          await vigil.end();
          if (patched('last-commits')) leaveNoCommitBehind(task);
        });
    }
  });
}

/** A kill can come between a push and its pull request, and a hand-over opens none. */
function leaveNoCommitBehind(task: TaskRun): void {
  task.lanes.add('forge', async () => {
    await presentLastCommits(task.number);
    task.refreshProgress();
  });
}

async function live(
  task: TaskRun,
  vigil: Vigil,
  carried: Input['carried'],
): Promise<Conclusion | undefined> {
  let position = carried?.position ?? (await begin(task));
  if (carried) task.steps = carried.steps;

  while (position && position.stage !== 'done') {
    const { historyLength, continueAsNewSuggested } = workflowInfo();
    if (continueAsNewSuggested || historyLength > HISTORY_EVENTS)
      await renew(task, vigil, position);
    const next = await vigil.watch(position.stage === 'idle');
    if (next === 'ended') break;
    if (next === 'work') position = await advance(task, position);
  }
  return undefined;
}

async function begin(task: TaskRun): Promise<Position | undefined> {
  const agent = await describeAgent(task.number);
  if (!agent) return undefined;
  task.steps = agent.earlierSteps;
  await planAgent(task.number);
  const { ciRounds } = await prepare(task);
  const first = agent.earlierSteps > 0 ? 'carry-on' : 'work';
  return { stage: agent.startsIdle ? 'idle' : first, round: 1, ciRounds, mode: agent.mode };
}

async function renew(task: TaskRun, { asking }: Vigil, position: Position): Promise<never> {
  await task.leaveSeat();
  await task.lanes.drain();
  // A stop is the one signal that is not in the store.
  if (CancellationScope.current().consideredCancelled) throw new CancelledFailure('Stopped.');
  const { number, steps } = task;
  return continueAsNew<typeof fleetAgent>({ number, carried: { position, steps, asking } });
}
