import type { TaskView } from '@rookery/schemas/api';
import type { Status } from '../ui/status';

export const STATUSES: Record<TaskView['state'], Status> = {
  running: { label: 'Running', tone: 'busy' },
  success: { label: 'Success', tone: 'good' },
  'partial-success': { label: 'Partial success', tone: 'warn' },
  'nothing-changed': { label: 'Nothing changed', tone: 'plain' },
  'agent-failed': { label: 'Agent failed', tone: 'bad' },
  'setup-failed': { label: 'Set-up failed', tone: 'bad' },
  'over-budget': { label: 'Over budget', tone: 'bad' },
  cancelled: { label: 'Cancelled', tone: 'plain' },
};

export const STEP_STATUSES: Record<TaskView['steps'][number]['status'], Status> = {
  running: STATUSES.running,
  passed: { label: 'Passed', tone: 'good' },
  failed: { label: 'Failed', tone: 'bad' },
};
