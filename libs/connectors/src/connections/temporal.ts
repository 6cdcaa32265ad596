import { CODING_QUEUE, type Policy, TASK_QUEUE } from '@rookery/schemas';
import type { Client } from '@temporalio/client';
import proto from '@temporalio/proto';
import type { Check } from './check';

/** A poll lasts a minute. Temporal goes on listing a dead worker for five. */
const FRESH_MS = 75_000;
const { TASK_QUEUE_TYPE_ACTIVITY } = proto.temporal.api.enums.v1.TaskQueueType;

export function temporalChecks(temporal: Client, policy: Policy, deadlineMs: number): Check[] {
  const { workflowService } = temporal;
  const { namespace } = temporal.options;
  const ask = <T>(call: () => Promise<T>, remedy: string): Promise<T> =>
    temporal.withDeadline(Date.now() + deadlineMs / 2, call).catch(() => {
      throw new Error(remedy);
    });

  async function pollersOf(name: string, command: string): Promise<string> {
    const queue = { namespace, taskQueue: { name }, taskQueueType: TASK_QUEUE_TYPE_ACTIVITY };
    const { pollers } = await ask(
      () => workflowService.describeTaskQueue(queue),
      'Temporal cannot be asked which workers poll it.',
    );
    const { length } = pollers.filter(
      ({ lastAccessTime: at }) => at && Date.now() - Number(at.seconds) * 1000 < FRESH_MS,
    );
    if (length === 0) throw new Error(`Nothing polls the queue ${name}. Start "${command}".`);
    return `${length} polling the queue ${name}.`;
  }

  return [
    {
      name: 'Temporal',
      async probe() {
        await ask(
          () => workflowService.describeNamespace({ namespace }),
          `It does not answer for the namespace ${namespace}. Check TEMPORAL_ADDRESS and TEMPORAL_NAMESPACE.`,
        );
        return `It serves the namespace ${namespace}.`;
      },
    },
    { name: 'Workers', probe: () => pollersOf(TASK_QUEUE, 'rookery worker') },
    {
      name: 'Coding workers',
      probe: policy.coding && (() => pollersOf(CODING_QUEUE, 'rookery worker --queues coding')),
      whenOff: 'rookery.yaml has no coding section.',
    },
  ];
}
