import { afterPull, noticeLines, NOTICES, settingsOf } from '@rookery/rules/backlog';
import type { BacklogHappening, Place } from '@rookery/schemas';
import { runOf, type TaskRun } from '../coding/intake';
import type { Needs } from './dependencies';
import { Desk } from './desk';

/** What must follow from an event. */
export type Errand =
  | { kind: 'announce' | 'none' }
  | { kind: 'open-pull'; task: number }
  | { kind: 'discard'; task: number; by: string; running?: TaskRun };

export interface ErrandActivities {
  readErrand(id: number): Promise<Errand>;
  announceBacklogEvent(id: number): Promise<void>;
  /** Puts what came of it in the timeline. */
  finishErrand(id: number, result?: BacklogHappening): Promise<void>;
}

export function createErrandActivities(
  dependencies: Needs<'store' | 'backlog' | 'clock' | 'messenger' | 'publicUrl'>,
): ErrandActivities {
  const { store, backlog, messenger, publicUrl } = dependencies;
  return {
    async readErrand(id) {
      const { type, task, item: number, by = 'a dismissal' } = await store.events.get(id);
      if (NOTICES.includes(type) || !task) return { kind: 'announce' };
      if (type === 'pull-requested') {
        const item = await store.items.find({ number });
        const isWanted = item?.state === 'in-review' && item.task === task;
        return isWanted ? { kind: 'open-pull', task } : { kind: 'none' };
      }
      // It may be a follow-up, which a comment on the pull request started.
      const latest = await store.tasks.latestInThread((await store.tasks.get(task)).threadKey);
      const running = latest?.state === 'running' ? runOf(latest) : undefined;
      return { kind: 'discard', task, by, running };
    },

    async announceBacklogEvent(id) {
      const event = await store.events.get(id);
      const channel = settingsOf(backlog, event.repository)?.channel;
      if (!channel) return;
      const place: Place =
        'slack' in channel
          ? { platform: 'slack', channel: channel.slack }
          : { platform: 'teams', ...channel };
      await messenger.say(place, noticeLines(event, publicUrl), `backlog:${id}:${event.at}`);
    },

    finishErrand: (id, result) =>
      Desk.use(dependencies, async (desk) => {
        const { events, items, tasks } = desk.store;
        const { type, task, item: number } = await events.get(id);
        if (!(await events.discharge(id)) || !number) return;
        const item = await items.find({ number });
        if (!item) return;
        const pull = type === 'pull-requested' && task && (await tasks.get(task)).pull;
        const opened =
          pull && item.task === task && afterPull(item, { kind: 'pull', ...pull, state: 'open' });
        if (opened) await desk.apply(item, opened);
        // A dismissal may have deleted the branch under it, and nobody wants that pull request now.
        const isMoot = type === 'pull-requested' && item.state === 'dismissed';
        if (result && !isMoot) await desk.note(item, result);
      }),
  };
}
