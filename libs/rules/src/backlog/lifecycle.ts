import type {
  BacklogHappening,
  BacklogItem,
  BacklogRepository,
  BacklogState,
  CodingTask,
  ItemAction,
  ItemProgress,
  PullChange,
} from '@rookery/schemas';
import { headAndTail } from '../coding/markdown';
import { stillFailing } from '../coding/verdict';
import {
  BLOCKS_TO_PARK,
  filesAfterBlock,
  isNewlyRequested,
  isSameBlock,
  wasBlocked,
} from './blocks';

const FEEDBACK_LENGTH = 4000;

/** A change to an item, and what its timeline says of it. */
export interface Transition {
  progress: Partial<ItemProgress>;
  happenings: BacklogHappening[];
}

/** What is known of an attempt's end, beside its task. */
interface Circumstances {
  now: number;
  /** A ceiling stopped it, which is no fault of the item's and uses no retry. */
  starved: boolean;
  /** The repository's attempt before this one. */
  previous?: CodingTask;
}

const ACTIONS: Record<BacklogState, ItemAction[]> = {
  pending: ['work', 'mark-done', 'dismiss'],
  'in-progress': ['dismiss'],
  'in-review': ['open-pull', 'mark-done', 'dismiss'],
  done: [],
  failed: ['retry', 'mark-done', 'dismiss'],
  dismissed: ['retry'],
};
const OUT_OF_LINE = { position: undefined, requested: undefined };

export function actionsFor(item: BacklogItem, settings?: BacklogRepository): ItemAction[] {
  const ruledOut: Partial<Record<ItemAction, boolean>> = {
    work: !settings || isNewlyRequested(item),
    'open-pull': !settings?.repository.github || item.pull !== undefined,
    retry: !settings || item.running,
  };
  return ACTIONS[item.state].filter((action) => !ruledOut[action]);
}

export function afterAction({ task }: BacklogItem, action: ItemAction, by: string): Transition {
  switch (action) {
    case 'work':
      return to({ requested: true, blockedAt: undefined }, { type: 'requested', by });
    case 'open-pull':
      return to({}, { type: 'pull-requested', by, task });
    case 'mark-done':
      return to({ state: 'done', ...OUT_OF_LINE }, { type: 'marked-done', by });
    case 'dismiss':
      return to({ state: 'dismissed', ...OUT_OF_LINE }, { type: 'dismissed', by, task });
    case 'retry': {
      const afresh = { task: undefined, branch: undefined, commit: undefined, pull: undefined };
      const unblocked = { blocks: undefined, blockedAt: undefined };
      return to(
        { state: 'pending', retries: 0, ...afresh, ...unblocked },
        { type: 'reopened', by },
      );
    }
  }
}

export function afterAttempt(
  item: BacklogItem,
  task: CodingTask,
  { now, starved, previous }: Circumstances,
  settings: BacklogRepository | undefined,
): Transition {
  const { number, state, pushed, branch } = task;
  const ended = {
    running: undefined,
    blockedAt: undefined,
    ...(pushed && { branch, commit: pushed.commit }),
  };
  if (item.state !== 'in-progress') return to(ended);
  if (pushed) {
    const ready = { type: 'ready', task: number, text: `It is on ${branch}.` } as const;
    const isAutomatic = settings?.pullRequest === 'auto' && settings.repository.github;
    const opening = isAutomatic ? [{ type: 'pull-requested', task: number } as const] : [];
    const progress = { ...ended, ...OUT_OF_LINE, state: 'in-review', feedback: undefined } as const;
    return to(progress, ready, ...opening);
  }
  if (starved) return to({ ...ended, state: 'pending' }, { type: 'paused', task: number });

  const blocks = (item.blocks ?? 0) + 1;
  if (wasBlocked(task) && blocks < BLOCKS_TO_PARK) {
    const isNews = isNewlyRequested(item) || !isSameBlock(task, previous);
    return to(
      { ...ended, state: 'pending', blocks, blockedAt: now, task: filesAfterBlock(task) },
      { type: isNews ? 'blocked' : 'blocked-again', task: number, text: task.note },
    );
  }

  const feedback = feedbackFrom(task);
  const said = { task: number, text: task.note ?? feedback };
  const isFinal = state === 'cancelled' || state === 'nothing-changed' || wasBlocked(task);
  if (isFinal || item.retries >= (settings?.retries ?? 0))
    return to({ ...ended, ...OUT_OF_LINE, state: 'failed', feedback }, { type: 'parked', ...said });
  return to(
    { ...ended, state: 'pending', retries: item.retries + 1, feedback },
    { type: 'attempt-failed', ...said },
  );
}

/** Undefined if it is no news. */
export function afterPull(
  item: BacklogItem,
  { number, url, state }: PullChange,
): Transition | undefined {
  const pull = { number, url };
  if (item.state === 'done') return undefined;
  if (state === 'merged') return to({ state: 'done', pull }, { type: 'merged', url });
  if (item.state !== 'in-review') return undefined;
  if (state === 'closed') return to({ state: 'failed', pull }, { type: 'pull-closed', url });
  return item.pull?.number === number ? undefined : to({ pull }, { type: 'pull-opened', url });
}

function feedbackFrom(task: CodingTask): string {
  const failures = stillFailing(task).map(({ name, output }) => `${name} failed:\n${output}`);
  const whole = [task.note ?? 'The agent changed nothing.', ...failures].join('\n\n');
  return headAndTail(whole, FEEDBACK_LENGTH, () => '…');
}

function to(progress: Transition['progress'], ...happenings: BacklogHappening[]): Transition {
  return { progress, happenings };
}
