import type { AgentStepRef, BenchActivities, Seat } from '@rookery/activities';
import type { Conclusion, Ending } from '@rookery/schemas';
import { ActivityFailure, CancellationScope, TimeoutFailure } from '@temporalio/workflow';
import { Lanes } from '../chat/lanes';
import { setbackFrom } from '../failures';
import { benchAt, noteStep, showProgress, takeSeat } from './activities';
import { updateTracker } from './tracking';

const MAX_WORKERS_LOST = 10;

/** Unwinds a task that cannot go on. */
export class Halt extends Error {
  constructor(readonly conclusion: Conclusion) {
    super(conclusion.ending);
  }
}

/** The mechanics under `codingTask`: steps shown as they run, on whichever worker is alive. */
export class TaskRun {
  readonly lanes = new Lanes();
  /** Where to find a worker, if not just any coding worker will do. */
  queue: string | undefined;
  /** How many steps have begun. It numbers their keys. */
  steps = 0;
  #seat: Seat | undefined;
  #workersLost = 0;
  #progressIsStale = false;

  constructor(readonly number: number) {}

  /** Changes that come faster than the message can be updated are shown together. */
  refreshProgress(): void {
    if (this.#progressIsStale) return;
    this.#progressIsStale = true;
    this.lanes.add('thread', () => {
      this.#progressIsStale = false;
      return showProgress(this.number);
    });
  }

  refreshTracker(): void {
    this.lanes.add('tracker', () => updateTracker(this.number));
  }

  /** Runs a step under a key of its own. If its activity gives up, the task ends as `ifItFails`. */
  async step<T>(
    name: string,
    ifItFails: Ending,
    work: (key: string) => Promise<T>,
    passed: (result: T) => boolean = () => true,
  ): Promise<T> {
    const key = `${++this.steps}-${name}`;
    await noteStep(this.number, { key, name, status: 'running' });
    this.refreshProgress();
    const result = await work(key).catch((error: unknown) => {
      throw new Halt({ ending: ifItFails, note: setbackFrom(error).message });
    });
    await noteStep(this.number, { key, name, status: passed(result) ? 'passed' : 'failed' });
    return result;
  }

  /** Runs file work on the task's worker or, once that is gone, on another, from the checkpoint. */
  async onBench<T>(work: (bench: BenchActivities, seat: Seat) => Promise<T>): Promise<T> {
    for (;;) {
      const seat = (this.#seat ??= await takeSeat(this.number, this.queue));
      try {
        return await work(benchAt(seat), seat);
      } catch (error) {
        if (!workerIsGone(error)) throw error;
        this.#seat = undefined;
        if (++this.#workersLost > MAX_WORKERS_LOST) throw error;
      }
    }
  }

  async agent(step: AgentStepRef): Promise<void> {
    const name = typeof step === 'string' ? step : step.name;
    const run = (key: string): Promise<Conclusion | undefined> =>
      this.onBench((bench, seat) => bench.runAgent(seat, key, step));
    const conclusion = await this.step(name, 'agent-failed', run, (halted) => !halted);
    if (conclusion) throw new Halt(conclusion);
  }

  /** A worker that cannot be reached sweeps its own disk later. */
  async leaveSeat(): Promise<void> {
    const seat = this.#seat;
    this.#seat = undefined;
    if (seat)
      await CancellationScope.nonCancellable(() =>
        benchAt(seat).leaveSeat(seat).catch(setbackFrom),
      );
  }
}

function workerIsGone(error: unknown): boolean {
  const cause = error instanceof ActivityFailure ? error.cause : undefined;
  return (
    cause instanceof TimeoutFailure &&
    (cause.timeoutType === 'HEARTBEAT' || cause.timeoutType === 'SCHEDULE_TO_START')
  );
}
