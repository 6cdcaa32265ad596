import { ConnectorError } from '@rookery/connectors/errors';
import type { Workspace } from '@rookery/connectors/git';
import { conventionalCommit, type CommitMessage } from '@rookery/rules';
import { type CodingTask, type Conclusion, taskWorkflowId } from '@rookery/schemas';
import { type Needs, remoteOf } from './dependencies';
import type { Seat } from './hosting';
import { chooseBranch } from './planning';
import { scanForSecrets } from './secret-scan';
import { planOf } from './workbench';

export interface PushingActivities {
  /** Commits the checkpoint and pushes it. A conclusion means that it must not be pushed. */
  pushChange(seat: Seat): Promise<{ onForge: boolean } | Conclusion>;
}

export function commitMessageOf(task: CodingTask): CommitMessage {
  return conventionalCommit({
    summary: task.summary ?? '',
    task: task.text,
    kind: planOf(task).blueprint,
    requester: task.requester,
  });
}

export function createPushingActivities(
  dependencies: Needs<
    | 'policy'
    | 'tasks'
    | 'transcripts'
    | 'effects'
    | 'workbench'
    | 'workspaces'
    | 'github'
    | 'holdsOwnSecret'
    | 'redact'
  >,
): PushingActivities {
  const { policy, tasks, transcripts, effects, workbench, workspaces, github } = dependencies;

  /** Git itself makes this safe to repeat: the commit's id is the same, and the push names what it replaces. */
  async function push(task: CodingTask, workspace: Workspace, commit: string): Promise<null> {
    const { baseCommit, onEarlierBranch } = planOf(task);
    const remote = remoteOf(github, task.repository);
    const expected = task.pushed?.commit ?? (onEarlierBranch ? baseCommit : null);
    if ((await workspace.push(remote, commit, task.branch ?? '', expected)) === 'pushed')
      return null;
    if (expected)
      throw new ConnectorError(
        'permanent',
        `Someone else has pushed to ${task.branch}, so Rookery left it alone.`,
      );

    // Someone took the name while the agent worked.
    const { heads } = await workspaces.branches(remote);
    const branch = await chooseBranch(dependencies, task, heads.set(task.branch ?? '', ''));
    return push(await tasks.update(task.number, () => ({ branch })), workspace, commit);
  }

  return {
    async pushChange(seat) {
      const task = await tasks.get(seat.task);
      const snapshot = await transcripts.checkpoint(task.number);
      const pushed = { onForge: task.repository.github !== undefined };
      if (!snapshot) return { ending: 'nothing-changed' };
      if (snapshot.tree === task.pushed?.tree) return pushed;

      return workbench.withFresh(task, seat.workspace, snapshot, async ({ workspace }) => {
        const secrets = await scanForSecrets(
          dependencies,
          workspace.dir,
          await workspace.changes(snapshot),
        );
        if (secrets) return { ending: 'agent-failed' as const, note: secrets.output };

        const { message } = commitMessageOf(task);
        const commit = await workspace.commit(snapshot, {
          message,
          author: policy.author,
          at: task.createdAt,
        });
        await effects.once({
          key: `${taskWorkflowId(task.number)}:push:${task.pushed?.commit ?? 'new'}:${commit}`,
          kind: 'git.push',
          perform: () => push(task, workspace, commit),
          readBack: async () => undefined,
          settleMs: 0,
        });
        await tasks.update(task.number, () => ({
          pushed: { commit, tree: snapshot.tree },
          forge: undefined,
        }));
        return pushed;
      });
    },
  };
}
