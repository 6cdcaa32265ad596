import {
  afterAttempt,
  afterPull,
  candidates,
  isAffordable,
  restMs,
  scanNews,
  settingsOf,
  type Situation,
  startOfDay,
  startsScan,
} from '@rookery/rules/backlog';
import { digest, publicSummary } from '@rookery/runtime';
import { type BacklogRun, type ForgeEvent, taskWorkflowId } from '@rookery/schemas';
import { log } from '@temporalio/activity';
import { forgeOf } from '../coding/dependencies';
import type { Needs } from './dependencies';
import { Desk } from './desk';
import { endLostRuns } from './lost-runs';
import { start } from './starting';

const AFTER_UNKNOWN_USAGE_MS = 60_000;
const MOST_PULLS_READ = 100;

/** A run whose workflow should be going. */
export interface OpenRun {
  number: number;
  workflowId: string;
  summary: string;
  isScan: boolean;
  stepTimeoutMs: number;
}

export interface BacklogTurn {
  runs: OpenRun[];
  /** The events from which something must still follow. */
  errands: number[];
  restMs: number;
}

export interface KeepingActivities {
  /** Takes in the news, then starts all that may start. Undefined if the job is off. */
  takeBacklogTurn(news: ForgeEvent[]): Promise<BacklogTurn | undefined>;
  /** For webhooks that never came. */
  readBacklogPulls(): Promise<ForgeEvent[]>;
}

export function createKeepingActivities(
  dependencies: Needs<'store' | 'backlog' | 'clock' | 'github'>,
): KeepingActivities {
  const { store, backlog, github } = dependencies;

  /** One at a time, since each changes the ranking and takes from the budget. */
  async function startAll(): Promise<Situation> {
    for (;;) {
      const atRest = await Desk.use(dependencies, async (desk) => {
        const situation = await desk.situation();
        const wanted = candidates(situation);
        const next = wanted.find((each) => isAffordable(situation, each));
        if (next) return start(desk, next).then(() => undefined);
        // Tokens that are only reserved may yet come back.
        if (situation.usage?.reserved === 0)
          for (const name of new Set(wanted.map(({ settings }) => settings.name)))
            await noteBudgetSpent(desk, name);
        return situation;
      });
      if (atRest) return atRest;
    }
  }

  function openRun({ task, repository, item }: BacklogRun): OpenRun {
    return {
      number: task,
      workflowId: taskWorkflowId(task),
      summary: publicSummary(item ? `backlog item ${item} in ${repository}` : `scan ${repository}`),
      isScan: !item,
      // One that has left the settings since is given no time.
      stepTimeoutMs: settingsOf(backlog, repository)?.stepTimeout ?? 1,
    };
  }

  return {
    async takeBacklogTurn(news) {
      await endLostRuns(store);
      await Desk.use(dependencies, async (desk) => {
        for (const run of await desk.store.runs.unsettled()) await settleIfEnded(desk, run);
        for (const event of news) await takeIn(desk, event);
      });
      const situation = await startAll();
      if (!situation.usage)
        log.warn('The token ledger could not be read, so the backlog starts nothing');
      return {
        runs: situation.running.map(openRun),
        errands: await store.events.owed(),
        restMs: situation.usage ? restMs(situation) : AFTER_UNKNOWN_USAGE_MS,
      };
    },

    async readBacklogPulls() {
      const news: ForgeEvent[] = [];
      for (const { repository, branch } of await store.items.list(
        { state: 'in-review' },
        MOST_PULLS_READ,
      )) {
        const repo = settingsOf(backlog, repository)?.repository.github;
        if (!repo || !branch) continue;
        const pull = await forgeOf(github)
          .findPull(repo, branch)
          .catch((error: unknown) => void log.warn('A pull request could not be read', { error }));
        if (!pull) continue;
        const { number, url, state } = pull;
        const key = digest(repo, String(number), state);
        news.push({
          type: 'forge',
          key,
          repo,
          branch,
          change: { kind: 'pull', number, url, state },
        });
      }
      return news;
    },
  };
}

async function settleIfEnded(desk: Desk, run: BacklogRun): Promise<void> {
  const { tasks, items, runs, ledger } = desk.store;
  const task = await tasks.get(run.task);
  if (task.state === 'running') return;
  const last = await runs.lastAttempt(run.repository);
  await runs.settle(run.task);
  if (!task.pushed) await tasks.releaseBranch(run.task);
  const item = run.item && (await items.find({ number: run.item }));
  if (item) {
    const settings = settingsOf(desk.policy, run.repository);
    const starved = task.state === 'over-budget' && (await ledger.wasStarved(run.task));
    const previous = last ? await tasks.get(last) : undefined;
    await desk.apply(
      item,
      afterAttempt(item, task, { now: desk.now, starved, previous }, settings),
    );
  } else {
    for (const happening of scanNews(run, task)) await desk.note(run.repository, happening);
  }
}

/** Safe to repeat: a push counts once by its key, and a pull request's state is no news twice. */
async function takeIn(desk: Desk, event: ForgeEvent): Promise<void> {
  const { key, repo, branch, change } = event;
  for (const settings of desk.policy.repositories) {
    const { name, repository } = settings;
    if (
      startsScan(settings, event) &&
      (await desk.note(name, { type: 'pushed' }, `${key}:${name}`))
    )
      await desk.store.runs.wantScan(name, 'push', desk.now);
    if (change.kind !== 'pull' || repository.github?.toLowerCase() !== repo.toLowerCase()) continue;
    const item = await desk.store.items.find({ repository: name, branch });
    const transition = item && afterPull(item, change);
    if (transition) await desk.apply(item, transition);
  }
}

/** At most once a day. */
async function noteBudgetSpent(desk: Desk, repository: string): Promise<void> {
  const text = 'It goes on when enough of the last seven days’ use has dropped out.';
  const day = startOfDay(desk.now, desk.policy.timezone);
  await desk.note(repository, { type: 'budget-spent', text }, `budget:${repository}:${day}`);
}
