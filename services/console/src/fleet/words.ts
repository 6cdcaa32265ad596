import type { AgentView } from '@rookery/schemas/api';
import type { Status } from '../ui/status';

export const HEALTH: Record<NonNullable<AgentView['health']>, Status> = {
  active: { label: 'Active', tone: 'good' },
  stale: { label: 'Stale', tone: 'warn' },
  stuck: { label: 'Stuck', tone: 'bad' },
  dead: { label: 'Dead', tone: 'bad' },
};

export const STATUSES: Record<AgentView['status'], Status> = {
  working: { label: 'Working', tone: 'busy' },
  idle: { label: 'Idle', tone: 'plain' },
  suspended: { label: 'Suspended', tone: 'plain' },
  asking: { label: 'Asking', tone: 'warn' },
  blocked: { label: 'Blocked', tone: 'waiting' },
  ended: { label: 'Ended', tone: 'plain' },
};

export const ASKS = { question: 'has a question', permission: 'asks to run a command' } as const;

export function placeOf({ repository, directory }: AgentView): string {
  return directory ? `${repository}/${directory}` : repository;
}
