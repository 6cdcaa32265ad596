import type {
  BacklogEvent,
  BacklogEventType,
  BacklogHappening,
  CodingTask,
  BacklogRun,
  Line,
  PassTally,
} from '@rookery/schemas';
import { headAndTail } from '../coding/markdown';
import { countOf } from '../duration-text';
import { tokensLeft } from './budget';
import { queueOf } from './ranking';
import type { Situation } from './schedule';

const LISTED = 5;

/** What people hear of, in chat and in the browser. */
export const NOTICES: BacklogEventType[] = [
  'scanned',
  'scan-failed',
  'budget-spent',
  'blocked',
  'parked',
  'ready',
  'pull-opened',
  'pull-closed',
  'merged',
  'trouble',
];

const HEADLINES: Record<BacklogEventType, string> = {
  pushed: 'Pushed',
  'scan-requested': 'Scan requested',
  scanned: 'The scan found work',
  'scan-failed': 'The scan failed',
  'budget-spent': 'Work waits for the budget',
  found: 'Found by a scan',
  added: 'Added',
  edited: 'Edited',
  message: 'Message',
  requested: 'Work requested',
  started: 'Work started',
  paused: 'Paused at the ceiling',
  blocked: 'Work is held back by a fault',
  'blocked-again': 'Held back by the same fault',
  'attempt-failed': 'An attempt failed',
  parked: 'Failed, and parked',
  ready: 'Ready for review',
  'pull-requested': 'Pull request asked for',
  'pull-opened': 'Pull request opened',
  'pull-closed': 'Pull request closed without a merge',
  merged: 'Merged',
  'marked-done': 'Marked done',
  dismissed: 'Dismissed',
  'branch-deleted': 'Branch deleted',
  reopened: 'Put back in line',
  trouble: 'Needs a look',
};

export function headlineOf({ type, by }: BacklogHappening): string {
  if (!by) return HEADLINES[type];
  return `${HEADLINES[type]} ${type === 'message' ? 'from' : 'by'} ${by}`;
}

/** Whether something outside the store must follow from it. */
export function needsErrand({ type, task }: BacklogHappening): boolean {
  const actsOnTask = type === 'pull-requested' || type === 'dismissed';
  return NOTICES.includes(type) || (actsOnTask && task !== undefined);
}

export function noticeLines(event: BacklogEvent, publicUrl: string | undefined): Line[] {
  const { type, item, title, repository, text, url } = event;
  const page = publicUrl && `${publicUrl}/backlog${item ? `/${item}` : ''}`;
  const link = url
    ? { link: url, label: 'Pull request' }
    : page && { link: page, label: 'Console' };
  return [
    [
      `Backlog${item ? ` #${item}` : ''} in ${repository}: `,
      { bold: `${headlineOf(event)}.` },
      ...(link ? [' ', link] : []),
    ],
    ...(title ? [[title]] : []),
    ...(text ? [[headAndTail(text, 600, () => '…')]] : []),
    ...(type === 'parked' ? [[`Say "backlog retry ${item}" to try again.`]] : []),
    ...(type === 'blocked'
      ? [[`Work goes on by itself once that is fixed. Say "backlog work ${item}" to try at once.`]]
      : []),
  ];
}

export function tallyOf({ scan }: BacklogRun): PassTally {
  const sum = (field: keyof PassTally): number =>
    (scan?.quick?.[field] ?? 0) + (scan?.deep?.[field] ?? 0);
  return { added: sum('added'), known: sum('known'), rejected: sum('rejected') };
}

/** A scan that finds nothing new is no news. */
export function scanNews(run: BacklogRun, { number, state, note }: CodingTask): BacklogHappening[] {
  const { added } = tallyOf(run);
  const found = { type: 'scanned', task: number, text: `${countOf(added, 'new item')}.` } as const;
  const failed = { type: 'scan-failed', task: number, text: note } as const;
  return [...(added > 0 ? [found] : []), ...(state === 'success' ? [] : [failed])];
}

export function backlogStatus(situation: Situation, inReview: number): Line[] {
  const { policy, usage, pending, running } = situation;
  const working = running.filter(({ item }) => item).length;
  const left = tokensLeft(policy, usage).toLocaleString('en-GB');
  return [
    [
      `Backlog: ${pending.length} pending, ${working} in progress, ${inReview} in review. ${left} tokens are left.`,
    ],
    ...queueOf(situation)
      .slice(0, LISTED)
      .map(({ number, repository, title }): Line => [
        { bold: `#${number}` },
        ` ${repository}: ${title}`,
      ]),
  ];
}

export function backlogHelp(): Line[] {
  return [
    [
      'I keep a backlog of work that I find: ',
      { bold: 'backlog' },
      ', ',
      { bold: 'backlog scan' },
      ', and ',
      { bold: 'backlog work 12' },
      ' (or open, dismiss, retry, done).',
    ],
  ];
}
