import type { BACKLOG_WORKFLOW_ID, ForgeEvent } from '@rookery/schemas';
import { WorkflowExecutionAlreadyStartedError } from '@temporalio/common';
import {
  CancellationScope,
  defineSignal,
  getExternalWorkflowHandle,
  startChild,
} from '@temporalio/workflow';
import { JOB } from '../search-attributes';

const workflowId: typeof BACKLOG_WORKFLOW_ID = 'backlog';

/** Something in the store has changed. */
export const wakeSignal = defineSignal<[], 'wake'>('wake');
/** A worker has started, perhaps with a new encryption key. Only a new run lets the old key go. */
export const renewSignal = defineSignal<[], 'renew'>('renew');
export const forgeSignal = defineSignal<[ForgeEvent], 'forge'>('forge');

/** Starts the keeper if an operator has ended it. A new one looks at everything anyway. */
export function wakeKeeper(): Promise<void> {
  return CancellationScope.nonCancellable(async () => {
    try {
      await getExternalWorkflowHandle(workflowId).signal(wakeSignal);
    } catch {
      await startChild('backlogKeeper', {
        workflowId,
        args: [{}],
        parentClosePolicy: 'ABANDON',
        typedSearchAttributes: [{ key: JOB, value: 'backlog' }],
      }).catch((error: unknown) => {
        if (!(error instanceof WorkflowExecutionAlreadyStartedError)) throw error;
      });
    }
  });
}
