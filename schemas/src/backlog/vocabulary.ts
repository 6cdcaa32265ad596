export const BACKLOG_STATES = [
  'pending',
  'in-progress',
  'in-review',
  'done',
  'failed',
  'dismissed',
] as const;
export type BacklogState = (typeof BACKLOG_STATES)[number];

export const CATEGORIES = [
  'security',
  'tests',
  'tech-debt',
  'performance',
  'feature',
  'dx',
  'general',
  'observability',
  'docs',
] as const;
export type Category = (typeof CATEGORIES)[number];

export const EFFORTS = ['small', 'medium', 'large'] as const;
export type Effort = (typeof EFFORTS)[number];

/** What a person can do to an item with one click. */
export const ITEM_ACTIONS = ['work', 'open-pull', 'dismiss', 'retry', 'mark-done'] as const;
export type ItemAction = (typeof ITEM_ACTIONS)[number];

export const SCAN_TRIGGERS = ['push', 'schedule', 'manual'] as const;
export type ScanTrigger = (typeof SCAN_TRIGGERS)[number];

/** Why a repository's pending items are not being started. */
export const HOLDS = ['unknown-usage', 'budget', 'manual', 'window', 'blocked'] as const;
export type Hold = (typeof HOLDS)[number];

export const BACKLOG_EVENTS = [
  'pushed',
  'scan-requested',
  'scanned',
  'scan-failed',
  'budget-spent',
  'found',
  'added',
  'edited',
  'message',
  'requested',
  'started',
  'paused',
  'blocked',
  'blocked-again',
  'attempt-failed',
  'parked',
  'ready',
  'pull-requested',
  'pull-opened',
  'pull-closed',
  'merged',
  'marked-done',
  'dismissed',
  'branch-deleted',
  'reopened',
  'trouble',
] as const;
export type BacklogEventType = (typeof BACKLOG_EVENTS)[number];
