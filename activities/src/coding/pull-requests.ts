import { MAX_BODY_LENGTH, type PullRequest } from '@rookery/connectors/github';
import { inParts, pullRequestBody, shortfalls } from '@rookery/rules';
import { type CodingTask, type TaskProgress, taskWorkflowId } from '@rookery/schemas';
import { later } from '../effects';
import { forgeOf, type Needs } from './dependencies';
import { commitMessageOf } from './pushing';
import { planOf } from './workbench';

/** Leaves room for the note that the text goes on, and for a comment's hidden key. */
const PART_LENGTH = MAX_BODY_LENGTH - 2000;

export interface PullRequestActivities {
  /** Opens the pull request if there is none, and brings its evidence up to date. */
  presentChange(number: number): Promise<void>;
  readForgeChecks(
    number: number,
    key: string,
  ): Promise<{ state: NonNullable<TaskProgress['forge']>; unread: boolean }>;
}

export function createPullRequestActivities({
  policy,
  tasks,
  ledger,
  effects,
  github,
  redact,
}: Needs<'policy' | 'tasks' | 'ledger' | 'effects' | 'github' | 'redact'>): PullRequestActivities {
  const repoOf = ({ repository }: CodingTask): string => repository.github ?? '';

  async function open(task: CodingTask, body: string): Promise<NonNullable<CodingTask['pull']>> {
    const forge = forgeOf(github);
    const { branch: head = '', pushed } = task;
    const title = commitMessageOf(task).subject;
    const ours = (pull: PullRequest): PullRequest => {
      if (pull.headRef === head && pull.headSha === pushed?.commit) return pull;
      throw later(`Pull request #${pull.number} does not show Rookery's commit.`, 10_000);
    };
    const { number, url, draft } = await effects.once({
      key: `${taskWorkflowId(task.number)}:pull`,
      kind: 'github.createPull',
      perform: async () =>
        ours(
          await forge.createPull(repoOf(task), {
            head,
            base: planOf(task).baseBranch,
            title,
            body,
            draft: shortfalls(task).length > 0,
          }),
        ),
      // GitHub refuses a second one for the branch, and that refusal is read as "adopt it".
      readBack: async () => undefined,
    });
    return { number, url, draft };
  }

  function comment(task: CodingTask, pull: number, body: string, part: number): Promise<null> {
    const forge = forgeOf(github);
    const key = `${taskWorkflowId(task.number)}:comment:${task.pushed?.commit}:${part}`;
    return effects.once({
      key,
      kind: 'github.comment',
      perform: () => forge.comment(repoOf(task), pull, body, key).then(() => null),
      readBack: async () => ((await forge.hasComment(repoOf(task), pull, key)) ? null : undefined),
    });
  }

  return {
    async presentChange(number) {
      const task = await tasks.get(number);
      const whole = pullRequestBody(
        task,
        commitMessageOf(task).body,
        await ledger.spending(number),
        task.repository.model ?? policy.model,
      );
      const [first = '', ...rest] = inParts(whole, PART_LENGTH);
      const isFollowUp = planOf(task).onEarlierBranch && task.pull !== undefined;
      const pull = task.pull ?? (await open(task, first));
      await tasks.update(number, () => ({ pull }));

      // A follow-up must not write over the evidence for the commits before it.
      if (isFollowUp) await comment(task, pull.number, first, 0);
      for (const [index, part] of rest.entries()) await comment(task, pull.number, part, index + 1);
      if (isFollowUp) return;
      const more =
        rest.length > 0
          ? `\n\nCut to fit. [The whole text goes on in the comments](${pull.url}#discussion_bucket).`
          : '';
      await forgeOf(github).updatePull(repoOf(task), pull.number, { body: first + more });
      await forgeOf(github).addLabels(repoOf(task), pull.number, policy.labels);
    },

    async readForgeChecks(number, key) {
      const task = await tasks.get(number);
      const { state, failures } = await forgeOf(github).checks(
        repoOf(task),
        task.pushed?.commit ?? '',
      );
      const results = failures.map(({ name, output }) => ({
        name,
        passed: false,
        output: redact(output),
      }));
      if (state === 'passed')
        results.push({ name: 'checks and statuses', passed: true, output: '' });
      if (results.length > 0)
        await tasks.recordCheck(
          number,
          { key, stage: 'forge', results },
          { progress: { forge: state } },
        );
      else if (state !== task.forge) await tasks.update(number, () => ({ forge: state }));
      return { state, unread: await tasks.hasUnread(number) };
    },
  };
}
