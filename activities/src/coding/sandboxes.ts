import type { RemoteSandboxes, Sandbox } from '@rookery/connectors/sandbox';
import { messageOf } from '@rookery/runtime';
import { type CodingPolicy, type CodingTask, type Repository, warmCounts } from '@rookery/schemas';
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

  of(task: CodingTask): Promise<Sandbox> {
    return this.ownedBy(taskKey(task), task.repository);
  }

  /** An owner that is no task must call `releaseOwner` itself. */
  async ownedBy(owner: string, repository: Repository): Promise<Sandbox> {
    const place = { owner, snapshot: repository.machine?.snapshot };
    return (
      this.#remoteOf(repository)?.sandboxFor(place) ?? this.sources.local(this.#kindOf(repository))
    );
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
    await this.releaseOwner(taskKey(task), task.repository);
  }

  releaseOwner(owner: string, repository: Repository): Promise<void> {
    return this.#tidily(this.#remoteOf(repository)?.removeWhere((each) => each === owner));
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

  #kindOf(repository: Repository): CodingPolicy['sandbox'] {
    return repository.sandbox ?? this.dependencies.policy.sandbox;
  }

  #remoteOf(repository: Repository): RemoteSandboxes | undefined {
    const { remote } = this.sources;
    return remote?.kind === this.#kindOf(repository) ? remote : undefined;
  }
}
