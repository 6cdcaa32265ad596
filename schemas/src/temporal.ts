export const TASK_QUEUE = 'rookery';

/** Search attributes are not encrypted: they hold no name or address. */
export const SEARCH_ATTRIBUTES = {
  RookeryJob: 'Keyword',
  RookeryState: 'Keyword',
  RookeryRequest: 'Int',
} as const;

export function requestWorkflowId(number: number): string {
  return `membership-${number}`;
}
