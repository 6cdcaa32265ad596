import {
  createTemporalClient,
  publicSummary,
  type Runtime,
  searchAttributes,
} from '@rookery/runtime';
import { type PlanRun, planRunWorkflowId, TASK_QUEUE } from '@rookery/schemas';
import type { Store } from '@rookery/store';
import type { planRun } from '@rookery/workflows';
import { Follower, type RunView } from './follow';
import type { Screen } from './screen';

const SIGNAL_DEADLINE_MS = 15_000;

/** Shows a run until it ends, or the person leaves. Its workflow is started if it has none. */
export async function attach(
  store: Store,
  { settings, keyring }: Runtime,
  { number, checkout, requester }: PlanRun,
  screen: Screen,
): Promise<RunView> {
  const temporal = createTemporalClient(settings, keyring);
  const workflowId = planRunWorkflowId(number);
  const leaving = new AbortController();
  const started = temporal.workflow.start<typeof planRun>('planRun', {
    workflowId,
    workflowIdConflictPolicy: 'USE_EXISTING',
    taskQueue: TASK_QUEUE,
    args: [{ number, queue: checkout?.queue }],
    staticSummary: publicSummary(`plan run ${number}, from the command line`),
    typedSearchAttributes: searchAttributes('plans', 'running', number),
  });

  // One at a time, so that a key that takes a wish back cannot overtake it.
  let sent: Promise<unknown> = started;
  const signal = (name: string, value: unknown): Promise<void> => {
    const send = (): Promise<void> =>
      temporal.withDeadline(Date.now() + SIGNAL_DEADLINE_MS, () =>
        temporal.workflow.getHandle(workflowId).signal(name, value),
      );
    const delivered = sent.then(send, send);
    sent = delivered;
    return delivered;
  };
  const { show, close } = screen.open({
    stopNow: () => signal('stop', { name: requester.name }),
    stopAfterTask: (wanted) => signal('stopAfterTask', wanted),
    detach: () => leaving.abort(),
  });
  try {
    await started;
    return await new Follower(store, number).follow(show, leaving.signal);
  } finally {
    await sent.catch(() => undefined);
    await close();
    await temporal.connection.close();
  }
}
