import { type SearchAttributePair, WorkflowExecutionAlreadyStartedError } from '@temporalio/common';
import { startChild } from '@temporalio/workflow';

/** Starts a run that outlives this workflow. After an operator's reset it is running already. */
export async function startOnce<Input>(
  workflow: (input: Input) => Promise<unknown>,
  { workflowId, summary }: { workflowId: string; summary: string },
  input: Input,
  typedSearchAttributes: SearchAttributePair[],
): Promise<void> {
  try {
    await startChild(workflow, {
      workflowId,
      args: [input],
      workflowIdReusePolicy: 'REJECT_DUPLICATE',
      parentClosePolicy: 'ABANDON',
      cancellationType: 'ABANDON',
      staticSummary: summary,
      typedSearchAttributes,
    });
  } catch (error) {
    if (!(error instanceof WorkflowExecutionAlreadyStartedError)) throw error;
  }
}
