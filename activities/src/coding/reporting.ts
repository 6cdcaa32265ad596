import { conclusionOf, endingLines, progressCard } from '@rookery/rules';
import { type Conclusion, type TaskProgress, taskWorkflowId } from '@rookery/schemas';
import type { Needs } from './dependencies';

export interface ReportingActivities {
  noteStep(number: number, step: TaskProgress['steps'][number]): Promise<void>;
  hasUnreadMessages(number: number): Promise<boolean>;
  /**
   * Ends the task. With no `conclusion`, the record decides which ending it is, and it stays
   * `running` if a message came in that the agent has not read.
   */
  concludeTask(number: number, conclusion?: Conclusion): Promise<TaskProgress['state']>;
  showProgress(number: number): Promise<void>;
  /** Then closes the thread, unless a follow-up has begun there. */
  announceEnding(number: number): Promise<void>;
}

export function createReportingActivities({
  tasks,
  transcripts,
  ledger,
  messenger,
}: Needs<'tasks' | 'transcripts' | 'ledger' | 'messenger'>): ReportingActivities {
  return {
    async noteStep(number, step) {
      await tasks.update(number, ({ state, steps }) =>
        state === 'running'
          ? { steps: [...steps.filter(({ key }) => key !== step.key), step] }
          : {},
      );
    },

    hasUnreadMessages: (number) => tasks.hasUnread(number),

    async concludeTask(number, conclusion) {
      return tasks.conclude(
        number,
        conclusion ?? conclusionOf(await tasks.get(number)),
        conclusion === undefined,
      );
    },

    async showProgress(number) {
      const { origin } = await tasks.get(number);
      if (!origin) return;
      await messenger.keepCurrent(`${taskWorkflowId(number)}:progress`, {
        place: () => origin,
        remember: (message) => tasks.update(number, () => ({ message })),
        async read() {
          const task = await tasks.get(number);
          return { ref: task.message, card: progressCard(task, await ledger.spending(number)) };
        },
      });
    },

    async announceEnding(number) {
      const task = await tasks.get(number);
      if (!task.origin) return;
      const [first = [], ...rest] = endingLines(task, await transcripts.checkpoint(number));
      const ping = task.requester.chat ? [{ ping: task.requester.chat }, ' '] : [];
      await messenger.say(
        task.origin,
        [[...ping, ...first], ...rest],
        `${taskWorkflowId(number)}:ending`,
      );
      const followUp = (await tasks.latestInThread(task.threadKey))?.state === 'running';
      if (!followUp) await messenger.closeThread(task.origin);
    },
  };
}
