import { randomUUID } from 'node:crypto';
import { later } from '../effects';
import type { Needs } from './dependencies';

/** Where a task's files are: one worker's own task queue, and a workspace on its disk. */
export interface Seat {
  task: number;
  queue: string;
  workspace: string;
}

export interface HostingActivities {
  /** Runs on whichever coding worker has room. Every seat gets a new workspace. */
  takeSeat(task: number): Promise<Seat>;
  leaveSeat(seat: Seat): Promise<void>;
}

/** Keeps a task's file work on one worker, and bounds how many tasks a worker holds. */
export class Host {
  readonly queue = `rookery-host-${randomUUID()}`;
  readonly #seated = new Set<number>();

  constructor(
    private readonly dependencies: Needs<'tasks' | 'workbench' | 'sandboxes'>,
    private readonly capacity: number,
  ) {}

  readonly activities: HostingActivities = {
    takeSeat: async (task) => {
      const isFull = (): boolean => !this.#seated.has(task) && this.#seated.size >= this.capacity;
      if (isFull()) await this.#makeRoom();
      if (isFull()) throw later('This worker has no room for another task.', 3000);
      this.#seated.add(task);
      return { task, queue: this.queue, workspace: `${task}-${randomUUID()}` };
    },
    leaveSeat: async ({ task }) => {
      this.#seated.delete(task);
      await this.dependencies.workbench.removeWhere((each) => each === task);
      await this.dependencies.sandboxes.releaseTask(task);
    },
  };

  /** Clears up after tasks that ended elsewhere, or while this worker was down. */
  async sweep(): Promise<void> {
    await Promise.all([this.#makeRoom(), this.dependencies.sandboxes.tend()]);
  }

  async #makeRoom(): Promise<void> {
    const { tasks, workbench } = this.dependencies;
    const hasEnded = async (task: number): Promise<boolean> =>
      (await tasks.find(task))?.state !== 'running';
    for (const task of this.#seated) if (await hasEnded(task)) this.#seated.delete(task);
    await workbench.removeWhere(hasEnded);
  }
}
