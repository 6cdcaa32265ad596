import { asyncLocalStorage } from '@temporalio/activity';
import { later } from './effects';

/**
 * An attempt that has run out of time goes on running, but its workflow will never hear of it.
 * Call this between slow look-ups and a change that the workflow must follow.
 */
export function stopIfAbandoned(): void {
  // Not thrown as a cancellation, which a workflow would take for its own.
  if (asyncLocalStorage.getStore()?.cancellationSignal.aborted)
    throw later('This attempt was given up on.', 1000);
}
