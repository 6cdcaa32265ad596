import type { Prospect } from '@rookery/activities';
import { CancellationScope, condition, setHandler } from '@temporalio/workflow';
import type { TaskRun } from '../coding/task-run';
import { crewBenchAt, findWaiters, lookAhead, reportHoldUp, showAttention } from './activities';
import { wake, wakeSignal } from './wake';

/** A seat saves setting up again, but whoever holds the files may need it. */
const SEAT_KEPT_MS = { files: 5000, person: 120_000 };

/** Does an agent's waiting: in the workflow, with no activity running and soon with no seat. */
export class Vigil {
  #woken = false;
  #wasHeldUp = false;
  #since: number | undefined;

  constructor(
    private readonly task: TaskRun,
    /** The request whose card still shows it open. */
    public asking?: number,
  ) {
    setHandler(wakeSignal, () => void (this.#woken = true));
  }

  /** Looks once at what the agent may do. If it must wait, waits until there is cause to look again. */
  async watch(isIdle: boolean): Promise<Prospect['next']> {
    const { task } = this;
    this.#woken = false;
    const { next, asking, isHeldUp = false, lookAgainMs } = await lookAhead(task.number, isIdle);
    this.#show(asking);
    if (isHeldUp && !this.#wasHeldUp)
      task.lanes.add('thread', () => reportHoldUp(task.number, task.steps));
    this.#wasHeldUp = isHeldUp;
    if (next === 'work' || next === 'ended') {
      this.#since = undefined;
    } else if (next === 'hand-over') {
      // A push that was cut short could still land, after the agent's last look at the branch.
      await task.onBench((_, seat) =>
        CancellationScope.nonCancellable(() => crewBenchAt(seat).handOver(seat)),
      );
      await wakeWaiters(task.number);
    } else {
      this.#since ??= Date.now();
      const seatMs = this.#since + SEAT_KEPT_MS[next === 'files' ? next : 'person'] - Date.now();
      if (seatMs <= 0) await task.leaveSeat();
      await condition(() => this.#woken, seatMs > 0 ? Math.min(seatMs, lookAgainMs) : lookAgainMs);
    }
    return next;
  }

  /** For an agent that has left its crew. */
  end(): Promise<void> {
    this.#show(undefined);
    return wakeWaiters(this.task.number);
  }

  #show(asking: number | undefined): void {
    if (asking === this.asking) return;
    for (const request of [this.asking, asking])
      if (request) this.task.lanes.add('thread', () => showAttention(request));
    this.asking = asking;
  }
}

export async function wakeWaiters(task: number): Promise<void> {
  await Promise.all((await findWaiters(task)).map(wake));
}
