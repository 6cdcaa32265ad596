/** What each sealed value is authenticated as. Stored data depends on these, so they never change. */
export const SEALED_AS = {
  inboxEvent: 'inbox-event',
  effectResult: 'effect-result',
  codingTask: 'coding-task',
  codingMessage: 'coding-message',
  checkpoint: 'checkpoint',
  transcriptEntry: 'transcript-entry',
  planRun: 'plan-run',
  planPapers: 'plan-papers',
  projectMemory: 'project-memory',
  journeyResult: 'journey-result',
  fleet: 'fleet',
  backlogItem: 'backlog-item',
  backlogEvent: 'backlog-event',
  analyticsKey: 'analytics-key',
  analyticsMessage: 'analytics-message',
};

export function refreshTokenOf(directoryId: string): string {
  return `refresh-token:${directoryId}`;
}
