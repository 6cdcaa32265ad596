import { ConnectorError } from '@rookery/connectors/errors';
import type { NewWorkItem, Stage } from '@rookery/connectors/tracker';
import { type CodingTask, taskWorkflowId } from '@rookery/schemas';
import type { Needs } from './dependencies';
import { taskKey } from './task-key';

export interface TrackingActivities {
  hasTracker(): Promise<boolean>;
  /** Brings the task's work item up to date with the stored task, making it if need be. */
  trackTask(number: number): Promise<void>;
}

/** A change that falls short waits in review for a person, as does one pushed before a failure. */
export function stageOf({ state, pushed }: Pick<CodingTask, 'state' | 'pushed'>): Stage {
  if (state === 'success' || state === 'nothing-changed') return 'done';
  if (state === 'cancelled') return 'dropped';
  if (pushed) return 'review';
  return state === 'running' ? 'working' : 'dropped';
}

function workItemOf(task: CodingTask): NewWorkItem {
  const { number, text, requester, repository } = task;
  return {
    key: taskKey(task),
    title: text.trim().split(/[\r\n]/, 1)[0] || `Task #${number}`,
    paragraphs: [text, `Rookery's task #${number} in ${repository.name}, for ${requester.name}.`],
  };
}

export function createTrackingActivities({
  tasks,
  effects,
  tracker,
}: Needs<'tasks' | 'effects' | 'tracker'>): TrackingActivities {
  return {
    hasTracker: async () => tracker !== undefined,

    async trackTask(number) {
      if (!tracker) throw new ConnectorError('operator', 'This worker has no tracker.');
      const task = await tasks.get(number);
      if (task.commission?.job === 'backlog' && task.commission.blueprint === 'scan') return;
      const [wanted, stage, { pull }] = [workItemOf(task), stageOf(task), task];
      const key = `${taskWorkflowId(number)}:work-item`;

      const item = await effects.once({
        key,
        kind: 'tracker.create',
        perform: () => tracker.create(wanted),
        readBack: () => tracker.find(wanted.key),
      });
      // These two look before they write, so performing them again is their read-back.
      const change = (name: string, kind: string, perform: () => Promise<void>): Promise<null> =>
        effects.once({
          key: `${key}:${name}`,
          kind,
          perform: () => perform().then(() => null),
          readBack: async () => undefined,
        });
      const link = pull && { url: pull.url, title: `Pull request #${pull.number}` };
      try {
        if (link) await change('link', 'tracker.link', () => tracker.link(item, link));
      } finally {
        // A tracker may refuse the forge's address, and the item must move on all the same.
        await change(stage, 'tracker.advance', () => tracker.advance(item, stage));
      }
    },
  };
}
