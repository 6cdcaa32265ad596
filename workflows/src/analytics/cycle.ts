import { ApplicationFailure } from '@temporalio/workflow';
import { setbackFrom } from '../failures';
import { JOB, REQUEST, STATE } from '../search-attributes';
import { startOnce } from '../start-once';
import { bringUpToDate, eraseAndListTeams } from './activities';
import { analyticsReport } from './report';

/**
 * Runs hourly, on a Schedule. What is due is read from the store and not from the time of the run,
 * so clock changes, downtime and re-runs can neither skip a period nor repeat one.
 */
export async function analyticsCycle(): Promise<void> {
  const problems: string[] = [];
  // In the policy's order, which decides which of two overlapping teams is scored.
  for (const team of await eraseAndListTeams()) {
    try {
      for (const { number, kind, period } of await bringUpToDate(team)) {
        const summary = `Rookery: ${kind} report ${number}, from ${period.from}`;
        await startOnce(analyticsReport, { workflowId: `report-${number}`, summary }, number, [
          { key: JOB, value: 'analytics' },
          { key: STATE, value: 'reporting' },
          { key: REQUEST, value: number },
        ]);
      }
    } catch (error) {
      problems.push(`${team}: ${setbackFrom(error).message}`);
    }
  }
  if (problems.length > 0) throw ApplicationFailure.nonRetryable(problems.join('\n'));
}
