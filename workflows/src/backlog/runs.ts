import type { AgentStepRef, BacklogBenchActivities, Itinerary } from '@rookery/activities';
import type { Conclusion, ScanPass } from '@rookery/schemas';
import { CancellationScope, isCancellation } from '@temporalio/workflow';
import { benchAt, concludeTask, hasUnreadMessages } from '../coding/activities';
import { conduct, prepare } from '../coding/conduct';
import { checkRound } from '../coding/rounds';
import { Halt, type TaskRun } from '../coding/task-run';
import { setbackFrom } from '../failures';
import { readObjection } from './activities';
import { wakeKeeper } from './signals';

const MAX_FOLLOW_UPS = 20;

interface RunInput {
  /** The coding task. */
  number: number;
  stepTimeoutMs: number;
}

/** A quick pass over files that are read for the agent, then a deep one with its tools. */
export async function backlogScan({ number, stepTimeoutMs }: RunInput): Promise<void> {
  await conduct(number, async (task): Promise<Conclusion> => {
    await prepare(task);
    const unreadable: ScanPass[] = [];
    for (const pass of ['quick', 'deep'] as const) {
      const result = await within(stepTimeoutMs, `${pass}-scan`, () => runPass(task, pass));
      if (result === 'unreadable') unreadable.push(pass);
      else if (result !== 'filed') return result;
    }
    if (unreadable.length === 0) return { ending: 'success' };
    const note = `The model gave no list of findings in the ${unreadable.join(' and the ')} pass.`;
    return { ending: 'agent-failed', note };
  });
  await wakeKeeper();
}

/** Plan, implement, check and self-review. It ends on a branch; retries are the keeper's business. */
export async function backlogAttempt({ number, stepTimeoutMs }: RunInput): Promise<void> {
  await conduct(number, async (task) => attempt(task, await prepare(task), stepTimeoutMs));
  await wakeKeeper();
}

async function attempt(
  task: TaskRun,
  { steps }: Itinerary,
  limitMs: number,
): Promise<Conclusion | undefined> {
  const take = async (some: Itinerary['steps']): Promise<void> => {
    for (const step of some) if ('agent' in step) await agentStep(task, step, limitMs);
  };
  const [work, review] = [steps.slice(0, -1), steps.slice(-1)];
  await take(work);

  for (let round = 1; round <= MAX_FOLLOW_UPS; round++) {
    if (!(await hasUnreadMessages(task.number))) {
      const verdict = await checkRound(task, round);
      if (verdict === 'failed' || verdict === 'stuck') return failed('The checks failed.');
      if (verdict === 'passed') {
        await take(review);
        const objection = await readObjection(task.number);
        if (objection) return failed(objection);
        await agentStep(task, 'summarize', limitMs);
        await push(task);
      }
      if ((await concludeTask(task.number)) !== 'running') return undefined;
    }
    await agentStep(task, 'follow-up', limitMs);
  }
  return failed('It was steered too often.');
}

/** Unlike `task.agent`, it blames the set-up for what a repair could cure, such as a revoked key. */
async function agentStep(task: TaskRun, step: AgentStepRef, limitMs: number): Promise<void> {
  const name = typeof step === 'string' ? step : step.name;
  const run = (key: string): Promise<Conclusion | undefined> =>
    task
      .onBench((bench, seat) => bench.runAgent(seat, key, step))
      .catch((error: unknown) => {
        const { permanent, message } = setbackFrom(error);
        throw permanent ? new Halt(failed(message)) : error;
      });
  const conclusion = await within(limitMs, name, () =>
    task.step(name, 'setup-failed', run, (halted) => !halted),
  );
  if (conclusion) throw new Halt(conclusion);
}

function runPass(task: TaskRun, pass: ScanPass): ReturnType<BacklogBenchActivities['runScanPass']> {
  return task.step(
    `${pass}-scan`,
    'agent-failed',
    (key) =>
      task.onBench((_, seat) => benchAt<BacklogBenchActivities>(seat).runScanPass(seat, key, pass)),
    (result) => result === 'filed',
  );
}

/** Not cancellable: a stop must not leave a branch that nobody knows of. */
function push(task: TaskRun): Promise<void> {
  return CancellationScope.nonCancellable(() =>
    task.step('push', 'setup-failed', async () => {
      const result = await task.onBench((bench, seat) => bench.pushChange(seat));
      if ('ending' in result) throw new Halt(result);
    }),
  );
}

async function within<T>(limitMs: number, step: string, work: () => Promise<T>): Promise<T> {
  try {
    return await CancellationScope.withTimeout(limitMs, work);
  } catch (error) {
    if (!isCancellation(error) || CancellationScope.current().consideredCancelled) throw error;
    const limit = limitMs < 60_000 ? `${limitMs / 1000} s` : `${Math.round(limitMs / 60_000)} min`;
    throw new Halt(failed(`The step ${step} took longer than its ${limit}.`));
  }
}

function failed(note: string): Conclusion {
  return { ending: 'agent-failed', note };
}
