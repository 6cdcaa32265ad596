import { MAX_BODY_LENGTH } from '@rookery/connectors/github';
import { headAndTail } from '@rookery/rules';
import {
  noticesOf,
  runCard,
  runEndingLines,
  runPullBody,
  runPullTitle,
} from '@rookery/rules/plans';
import { type PlanRun, planRunWorkflowId, type RunEnding } from '@rookery/schemas';
import { forgeOf } from '../coding/dependencies';
import type { Needs } from './dependencies';

export interface PlanReportingActivities {
  noteStopping(number: number, stopping: PlanRun['stopping']): Promise<void>;
  showRun(number: number): Promise<void>;
  /** Opens the pull request, if there is a commit for one. An earlier run's gets a comment. */
  presentRun(number: number): Promise<void>;
  concludeRun(number: number, ending: RunEnding): Promise<void>;
  announceRun(number: number): Promise<void>;
}

export function createReportingActivities({
  policy,
  runs,
  tasks,
  effects,
  messenger,
  github,
  redact,
}: Needs<
  'policy' | 'runs' | 'tasks' | 'effects' | 'messenger' | 'github' | 'redact'
>): PlanReportingActivities {
  async function present(run: PlanRun, repo: string, body: string): Promise<PlanRun['pull']> {
    const forge = forgeOf(github);
    const key = planRunWorkflowId(run.number);
    const { pull, branch: head = '', baseBranch: base = '' } = run;
    // The pull request that a retry finds here may be this run's own.
    if (pull && pull.run !== run.number) {
      await effects.once({
        key: `${key}:comment`,
        kind: 'github.comment',
        perform: () => forge.comment(repo, pull.number, body, key).then(() => null),
        readBack: async () => ((await forge.hasComment(repo, pull.number, key)) ? null : undefined),
      });
      return pull;
    }
    const title = runPullTitle(run);
    const { number, url, draft } = await effects.once({
      key: `${key}:pull`,
      kind: 'github.createPull',
      perform: () =>
        forge.createPull(repo, { head, base, title, body, draft: noticesOf(run).length > 0 }),
      // GitHub refuses a second one for the branch, and that refusal is read as "adopt it".
      readBack: async () => undefined,
    });
    return { number, url, draft, run: run.number };
  }

  return {
    async noteStopping(number, stopping) {
      await runs.update(number, () => ({ stopping }));
    },

    async showRun(number) {
      const { origin } = await runs.get(number);
      if (!origin) return;
      await messenger.keepCurrent(`${planRunWorkflowId(number)}:progress`, {
        place: () => origin,
        remember: (message) => runs.update(number, () => ({ message })),
        async read() {
          const run = await runs.get(number);
          return { ref: run.message, card: runCard(run) };
        },
      });
    },

    async presentRun(number) {
      const run = await runs.get(number);
      const repo = run.repository.github;
      const last = run.iterations.findLast(({ commit }) => commit);
      if (!repo || !last) return;
      const done = await Promise.all(run.iterations.map(({ task }) => tasks.get(task)));
      const body = headAndTail(redact(runPullBody(run, done)), MAX_BODY_LENGTH - 2000, () => '…');
      const pull = await present(run, repo, body);
      await runs.update(number, () => ({ pull }));
      // A review then continues that task, as it would any other.
      await tasks.update(last.task, () => ({ pull }));
      if (pull) await forgeOf(github).addLabels(repo, pull.number, policy.labels);
    },

    async concludeRun(number, { reason, note }) {
      const { threadKey, state } = await runs.get(number);
      if (state !== 'running') return;
      // A stop can come between a task's being stored and its workflow's start.
      const latest = await tasks.latestInThread(threadKey);
      if (latest?.commission?.job === 'plans')
        await tasks.conclude(latest.number, { ending: 'cancelled', note }, false);
      await runs.update(number, () => ({ state: reason, note, endedAt: Date.now() }));
    },

    async announceRun(number) {
      const run = await runs.get(number);
      if (!run.origin) return;
      const [first = [], ...rest] = runEndingLines(run);
      const ping = run.requester.chat ? [{ ping: run.requester.chat }, ' '] : [];
      const key = `${planRunWorkflowId(number)}:ending`;
      await messenger.say(run.origin, [[...ping, ...first], ...rest], key);
      const followUp = (await tasks.latestInThread(run.threadKey))?.state === 'running';
      if (!followUp) await messenger.closeThread(run.origin);
    },
  };
}
