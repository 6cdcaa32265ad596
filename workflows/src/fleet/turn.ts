import type { AgentStepRef } from '@rookery/activities';
import type { FleetAgent } from '@rookery/schemas';
import { CancellationScope } from '@temporalio/workflow';
import { concludeTask } from '../coding/activities';
import { checkRound } from '../coding/rounds';
import { Halt, type TaskRun } from '../coding/task-run';
import { crewBenchAt, presentCrew, reportTurn } from './activities';
import { wakeWaiters } from './vigil';

const STEPS = {
  work: { name: 'work', agent: 'Do the task. Keep the change as small as it allows.' },
  'carry-on': {
    name: 'carry-on',
    agent:
      'You have been moved to another repository. Do here whatever of your task applies to it.',
  },
  resolve: {
    name: 'resolve',
    agent:
      "Your changes clash with another's. Combine them so that neither is lost, and leave no conflict marker.",
  },
  'follow-up': 'follow-up',
  repair: 'repair',
  summarize: 'summarize',
} as const satisfies Record<string, AgentStepRef>;

const MAX_CONFLICTS = 3;

/** Where an agent is in its turn. It is plain data, so that a new run can take it up anywhere. */
export interface Position extends Pick<FleetAgent, 'mode'> {
  stage: keyof typeof STEPS | 'check' | 'land' | 'rest' | 'idle' | 'done';
  round: number;
  ciRounds: number;
  conflicts?: number;
}

class Paused extends Error {}

/** One move of a turn: work, check and repair, summarize, land. A move that pauses is made again. */
export async function advance(task: TaskRun, position: Position): Promise<Position> {
  const { steps } = task;
  try {
    return { ...position, ...(await move(task, position)) };
  } catch (error) {
    if (!(error instanceof Paused)) throw error;
    task.steps = steps; // The step then has the same key, under which the agent carries on.
    return position;
  }
}

async function move(task: TaskRun, position: Position): Promise<Partial<Position>> {
  const { stage, round, ciRounds, mode } = position;
  switch (stage) {
    case 'check': {
      if (!(await task.onBench((_, seat) => crewBenchAt(seat).catchUpWithCrew(seat))))
        return { stage: 'land' };
      const mayRepair = (await checkRound(task, round)) === 'failed' && round < ciRounds;
      return mayRepair ? { stage: 'repair', round: round + 1 } : { stage: 'summarize' };
    }
    case 'land':
      return land(task, position);
    case 'rest': {
      const { number, steps } = task;
      if (mode === 'interactive') task.lanes.add('thread', () => reportTurn(number, steps));
      const goesOn = mode === 'interactive' || (await concludeTask(number)) === 'running';
      return { stage: goesOn ? 'idle' : 'done' };
    }
    case 'idle':
    case 'done':
      return { stage: 'follow-up', round: 1, conflicts: 0 };
    default:
      await work(task, stage);
      return { stage: stage === 'summarize' ? 'land' : 'check' };
  }
}

async function work(task: TaskRun, stage: keyof typeof STEPS): Promise<void> {
  await task.step(stage, 'agent-failed', async (key) => {
    const result = await task.onBench((_, seat) =>
      crewBenchAt(seat).runInCrew(seat, key, STEPS[stage]),
    );
    if (result === 'paused') throw new Paused();
    if (result) throw new Halt(result);
  });
}

/** Not cancellable: a stop must not leave a commit that nobody was told of. */
async function land(task: TaskRun, { conflicts = 0 }: Position): Promise<Partial<Position>> {
  const attempt = async (): Promise<boolean> => {
    const result = await task.onBench((_, seat) => crewBenchAt(seat).landWithCrew(seat));
    if (result === 'paused') throw new Paused();
    if (typeof result === 'object') throw new Halt(result);
    if (result === 'conflict') return false;
    await wakeWaiters(task.number);
    await presentCrew(task.number);
    task.refreshTracker();
    return true;
  };
  const hasLanded = await CancellationScope.nonCancellable(() =>
    task.step('commit', 'setup-failed', attempt, Boolean),
  );
  task.refreshProgress();
  if (hasLanded) return { stage: 'rest' };
  if (conflicts < MAX_CONFLICTS) return { stage: 'resolve', round: 1, conflicts: conflicts + 1 };
  throw new Halt({
    ending: 'agent-failed',
    note: "Its changes still clash with the crew's branch.",
  });
}
