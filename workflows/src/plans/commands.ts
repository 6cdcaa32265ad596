import type { Envelope, Line, PlanOrder } from '@rookery/schemas';
import { getExternalWorkflowHandle, isCancellation } from '@temporalio/workflow';
import { stopSignal } from '../coding/conduct';
import { JOB, REQUEST, STATE } from '../search-attributes';
import { startOnce } from '../start-once';
import { acceptPlanOrder, announceRun, concludeRun, showRun } from './activities';
import { planRun, stopAfterTaskSignal } from './plan-run';

/** A start and a stop need no reply: the run's own messages acknowledge them. */
export async function directPlans(mention: Envelope, order: PlanOrder): Promise<Line[]> {
  const acceptance = await acceptPlanOrder(mention, order);
  if ('answer' in acceptance) return acceptance.answer;
  const { run, by } = acceptance;
  const { number } = run;

  if (order.verb === 'start') {
    await startOnce(planRun, run, { number }, [
      { key: JOB, value: 'plans' },
      { key: STATE, value: 'running' },
      { key: REQUEST, value: number },
    ]);
    return [];
  }

  const handle = getExternalWorkflowHandle(run.workflowId);
  try {
    if (order.verb !== 'stop-after-task') return await handle.signal(stopSignal, by).then(() => []);
    await handle.signal(stopAfterTaskSignal, order.wanted);
    return [[order.wanted ? 'I will stop after this task.' : 'I will keep going.']];
  } catch (error) {
    if (isCancellation(error)) throw error;
    if (order.verb !== 'stop') return [[`Plan run #${number} is not at work.`]];
    // It has not begun, has just ended, or was terminated and could not close its own record.
    await concludeRun(number, { reason: 'stopped', note: `Stopped by ${by.name}.` });
    await Promise.all([showRun(number), announceRun(number)]);
    return [];
  }
}
