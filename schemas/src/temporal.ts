export const TASK_QUEUE = 'rookery';
/** Polled by the workers that have disk and a sandbox for coding agents. */
export const CODING_QUEUE = 'rookery-coding';

/** Search attributes are not encrypted: they hold no name or address. */
export const SEARCH_ATTRIBUTES = {
  RookeryJob: 'Keyword',
  RookeryState: 'Keyword',
  RookeryRequest: 'Int',
} as const;

export function requestWorkflowId(number: number): string {
  return `membership-${number}`;
}

export function taskWorkflowId(number: number): string {
  return `coding-${number}`;
}

export function planRunWorkflowId(number: number): string {
  return `plans-${number}`;
}

export const ANALYTICS_SCHEDULE = 'rookery-analytics';

export function journeyScheduleId(name: string): string {
  return `rookery-journey-${name}`;
}

export const BACKLOG_WORKFLOW_ID = 'backlog';

/** The audit log has this key once the click has changed its request. */
export function clickStepKey(clickKey: string): string {
  return `click:${clickKey}`;
}

/** The key of the request that a message opens for the person at this position in it. */
export function openingKey(messageKey: string, position: number): string {
  return `request:${messageKey}:${position}`;
}

export function reportWorkflowId(number: number): string {
  return `report-${number}`;
}
