import { taskWorkflowId } from '@rookery/schemas';
import type { BacklogStore } from '@rookery/store';
import { getClient, log } from '@temporalio/activity';
import { WorkflowNotFoundError } from '@temporalio/common';

const CLOSED = ['TERMINATED', 'FAILED', 'CANCELLED', 'TIMED_OUT', 'COMPLETED'];

/** A terminated workflow cannot end its own task, which would hold its share and its place for ever. */
export async function endLostRuns({ runs, tasks }: BacklogStore): Promise<void> {
  for (const { task } of await runs.unsettled()) {
    if ((await tasks.get(task)).state !== 'running' || !(await hasClosed(task))) continue;
    const note = 'Its workflow was ended from outside Rookery.';
    await tasks.conclude(task, { ending: 'cancelled', note }, false);
  }
}

async function hasClosed(task: number): Promise<boolean> {
  try {
    const { status } = await getClient().workflow.getHandle(taskWorkflowId(task)).describe();
    return CLOSED.includes(status.name);
  } catch (error) {
    // One that is not found has yet to be started.
    if (!(error instanceof WorkflowNotFoundError))
      log.warn('A backlog workflow could not be looked up', { task, error });
    return false;
  }
}
