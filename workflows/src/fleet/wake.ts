import { defineSignal, getExternalWorkflowHandle, isCancellation } from '@temporalio/workflow';

/** Has an agent look at the store again. It carries nothing, so it is safe to repeat. */
export const wakeSignal = defineSignal('wake');

/** An agent that has not begun looks when it does, and one that has ended has no need to. */
export async function wake(task: number): Promise<void> {
  try {
    await getExternalWorkflowHandle(`coding-${task}`).signal(wakeSignal);
  } catch (error) {
    if (isCancellation(error)) throw error;
  }
}
