import { BACKLOG_WORKFLOW_ID, TASK_QUEUE } from '@rookery/schemas';
import type { Client } from '@temporalio/client';
import { searchAttributes } from './temporal-client';

/** Starts it if it is not running. */
export async function signalBacklogKeeper(
  client: Client,
  signal: string,
  ...signalArgs: unknown[]
): Promise<void> {
  await client.workflow.signalWithStart('backlogKeeper', {
    workflowId: BACKLOG_WORKFLOW_ID,
    taskQueue: TASK_QUEUE,
    args: [{}],
    staticSummary: 'keep the backlog',
    typedSearchAttributes: searchAttributes('backlog', 'running'),
    signal,
    signalArgs,
  });
}
