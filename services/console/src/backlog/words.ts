import type { BacklogEventType, BacklogState, Category, ItemAction } from '@rookery/schemas/api';
import { labelOf } from '../text/format';
import type { Status, Tone } from '../ui/status';

export const STATUSES: Record<BacklogState, Status> = {
  pending: { label: 'Pending', tone: 'waiting' },
  'in-progress': { label: 'In progress', tone: 'busy' },
  'in-review': { label: 'In review', tone: 'warn' },
  done: { label: 'Done', tone: 'good' },
  failed: { label: 'Failed', tone: 'bad' },
  dismissed: { label: 'Dismissed', tone: 'plain' },
};

export const ACTION_LABELS: Record<ItemAction, string> = {
  work: 'Work on it now',
  'open-pull': 'Open pull request',
  dismiss: 'Dismiss',
  retry: 'Put back in line',
  'mark-done': 'Mark done',
};

export const EVENT_TONES: Partial<Record<BacklogEventType, Tone>> = {
  ready: 'good',
  merged: 'good',
  'marked-done': 'good',
  'attempt-failed': 'bad',
  parked: 'bad',
  paused: 'warn',
  blocked: 'bad',
  'blocked-again': 'bad',
  trouble: 'warn',
  'pull-closed': 'warn',
};

export const categoryText = (category: Category): string =>
  category === 'dx' ? 'DX' : labelOf(category);
