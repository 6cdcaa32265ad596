import type { BacklogHappening, CodingTask } from '@rookery/schemas';
import { remoteOf } from '../coding/dependencies';
import { later } from '../effects';
import type { Needs } from './dependencies';

export interface DiscardingActivities {
  /** Deletes the branch that a task pushed, unless anyone but Rookery has pushed to it since. */
  deleteTaskBranch(task: number): Promise<BacklogHappening | undefined>;
}

export function createDiscardingActivities({
  tasks,
  workspaces,
  github,
}: Needs<'tasks' | 'workspaces' | 'github'>): DiscardingActivities {
  /** Follow-ups add commits of Rookery's own. */
  async function lastCommit(first: CodingTask): Promise<string | undefined> {
    let task = await tasks.latestInThread(first.threadKey);
    if (task?.state === 'running') throw later('Its task has not stopped yet.', 2000);
    for (; task && task.number > first.number; task = await tasks.find(task.continues ?? 0)) {
      if (task.pushed && task.branch === first.branch) return task.pushed.commit;
    }
    return (await tasks.get(first.number)).pushed?.commit;
  }

  return {
    async deleteTaskBranch(number) {
      const commit = await lastCommit(await tasks.get(number));
      const { branch, repository } = await tasks.get(number);
      if (!commit || !branch) return undefined;
      // Git itself makes this safe to repeat: the deletion names the commit that it expects.
      return (await workspaces.deleteBranch(remoteOf(github, repository), branch, commit))
        ? { type: 'branch-deleted', text: branch }
        : {
            type: 'trouble',
            text: `Someone else has pushed to ${branch}, so Rookery did not delete it.`,
          };
    },
  };
}
