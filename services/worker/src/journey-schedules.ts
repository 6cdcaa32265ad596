import { publicSummary } from '@rookery/runtime';
import { journeyScheduleId, type JourneysPolicy, TASK_QUEUE } from '@rookery/schemas';
import type * as workflows from '@rookery/workflows';
import { type Client, ScheduleAlreadyRunning, ScheduleNotFoundError } from '@temporalio/client';

/** Makes the Schedules those of the policy. One that an operator has paused stays paused. */
export async function keepJourneySchedules(
  { schedule }: Client,
  { schedules }: JourneysPolicy = { schedules: {} },
): Promise<void> {
  for (const [name, { every }] of Object.entries(schedules)) {
    const [scheduleId, spec] = [journeyScheduleId(name), { intervals: [{ every }] }];
    const action = {
      type: 'startWorkflow' as const,
      workflowType: 'scheduledJourney' satisfies keyof typeof workflows,
      workflowId: `journey-${name}`,
      taskQueue: TASK_QUEUE,
      args: [name],
      staticSummary: publicSummary(`walk the journey ${name}`),
    };
    // A probe that was missed in an outage is not worth making up for.
    const policies = { catchupWindow: every };
    try {
      await schedule.create({ scheduleId, spec, action, policies });
    } catch (error) {
      if (!(error instanceof ScheduleAlreadyRunning)) throw error;
      const existing = schedule.getHandle(scheduleId);
      if ((await existing.describe()).spec.intervals?.[0]?.every !== every)
        await existing.update(({ state }) => ({ state, spec, action, policies }));
    }
  }

  const wanted = new Set(Object.keys(schedules).map(journeyScheduleId));
  for await (const { scheduleId } of schedule.list()) {
    if (!scheduleId.startsWith(journeyScheduleId('')) || wanted.has(scheduleId)) continue;
    await schedule
      .getHandle(scheduleId)
      .delete()
      .catch((error: unknown) => {
        if (!(error instanceof ScheduleNotFoundError)) throw error;
      });
  }
}
