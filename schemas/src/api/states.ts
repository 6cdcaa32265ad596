// Apart from the schemas, so that the command line can list these without loading zod.

export const REQUEST_STATES = [
  'pending',
  'approved',
  'active',
  'added',
  'removed',
  'unchanged',
  'ended',
  'rejected',
  'cancelled',
  'expired',
  'failed',
] as const;

export const TASK_STATES = [
  'running',
  'success',
  'partial-success',
  'nothing-changed',
  'agent-failed',
  'setup-failed',
  'over-budget',
  'cancelled',
] as const;
