import type { RemoteSandboxes, Sandbox } from '@rookery/connectors/sandbox';
import { messageOf } from '@rookery/runtime';
import { type CodingPolicy, type CodingTask, warmCounts } from '@rookery/schemas';
import type { Needs } from './dependencies';
import { taskKey } from './task-key';

export interface SandboxSources {
  local(kind: CodingPolicy['sandbox']): Promise<Sandbox>;
  remote: RemoteSandboxes | undefined;
  warn(message: string, reason: string): void;
}

/** Gives each task its sandbox, and sees that no rented machine outlasts its task. */
export class Sandboxes {
  constructor(
    private readonly dependencies: Needs<'policy' | 'tasks'>,
    private readonly sources: SandboxSources,
  ) {}

  async of(task: CodingTask): Promise<Sandbox> {
    const place = { owner: taskKey(task), snapshot: task.repository.machine?.snapshot };
    return this.#remoteOf(task)?.sandboxFor(place) ?? this.sources.local(this.#kindOf(task));
  }

  hasLost(dir: string): boolean {
    return this.sources.remote?.hasLost(dir) ?? false;
  }

  release(dir: string): Promise<void> {
    return this.#tidily(this.sources.remote?.release(dir));
  }

  /** Includes the machines of workers that died on this task. */
  async releaseTask(number: number): Promise<void> {
    const task = await this.dependencies.tasks.get(number);
    await this.#tidily(this.#remoteOf(task)?.removeWhere((owner) => owner === taskKey(task)));
  }

  /** Removes the machines of tasks that have ended, and sets the size of each warm pool. */
  async tend(): Promise<void> {
    const { remote, warn } = this.sources;
    if (!remote) return;
    await this.#tidily(remote.removeWhere((owner) => this.#hasEnded(owner)));
    for (const [snapshot, count] of warmCounts(this.dependencies.policy)) {
      if (count === undefined) continue;
      await remote.keepWarm(snapshot, count).catch((error: unknown) => {
        warn(
          `The warm pool of ${snapshot} could not be set, so tasks may start cold`,
          messageOf(error),
        );
      });
    }
  }

  /** An owner that is no task of this installation's is left alone. */
  async #hasEnded(owner: string): Promise<boolean> {
    const [, number] = /^(\d{1,9})-/.exec(owner) ?? [];
    const task = number ? await this.dependencies.tasks.find(Number(number)) : undefined;
    return task !== undefined && taskKey(task) === owner && task.state !== 'running';
  }

  /** A removal that fails is no reason to fail a task. `tend` tries again. */
  async #tidily(removal: Promise<void> | undefined): Promise<void> {
    await removal?.catch((error: unknown) => {
      this.sources.warn('A sandbox could not be removed yet', messageOf(error));
    });
  }

  #kindOf({ repository }: CodingTask): CodingPolicy['sandbox'] {
    return repository.sandbox ?? this.dependencies.policy.sandbox;
  }

  #remoteOf(task: CodingTask): RemoteSandboxes | undefined {
    const { remote } = this.sources;
    return remote?.kind === this.#kindOf(task) ? remote : undefined;
  }
}
