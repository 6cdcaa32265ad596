import {
  type Client,
  type Workflow,
  WorkflowNotFoundError,
  type WorkflowResultType,
} from '@temporalio/client';
import { setTimeout as sleep } from 'node:timers/promises';

/** The result of a workflow that the relay is about to start, or undefined if it has none in time. */
export async function awaitResult<W extends Workflow>(
  temporal: Client,
  workflowId: string,
  deadline: number,
): Promise<WorkflowResultType<W> | undefined> {
  const run = temporal.workflow.getHandle<W>(workflowId);
  while (Date.now() < deadline) {
    try {
      return await temporal.withDeadline(deadline, () => run.result());
    } catch (error) {
      if (!(error instanceof WorkflowNotFoundError)) break;
      await sleep(50);
    }
  }
  return undefined;
}
