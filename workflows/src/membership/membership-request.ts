import type {
  MembershipRequestInput,
  RequestSchedule,
  RequestState,
  RequestStatus,
} from '@rookery/schemas';
import { CancellationScope, isCancellation } from '@temporalio/workflow';
import { setbackFrom } from '../failures';
import { applyChange, endAccess } from './activities';
import { RequestRun } from './request-run';

const RETRY_WINDOW_DAYS = 30;

/** One request to add or remove one person, from its card to the end of any timed access. */
export async function membershipRequest(input: MembershipRequestInput): Promise<RequestState> {
  const request = new RequestRun(input);
  try {
    await awaitDecision(request, input.schedule);
    await carryOut(request, 'approved', applyChange);
    await awaitEndOfAccess(request, input.schedule);
    await carryOut(request, 'active', endAccess);
  } catch (error) {
    if (!isCancellation(error)) throw error;
    await CancellationScope.nonCancellable(async () => {
      const note = 'An operator stopped it.';
      await request.take({ type: 'cancel', note });
      await request.take({ type: 'fail', note }); // Applies only if it was too late to cancel.
      await request.finish();
    });
    throw error;
  }
  await request.finish();
  return request.status.state;
}

async function awaitDecision(
  request: RequestRun,
  { remindAt, escalateAt, expireAt }: RequestSchedule,
): Promise<void> {
  const undecidedAt = (deadline: number): Promise<boolean> =>
    request.serveClicks(deadline, ({ state }) => state === 'pending');
  const milestones = [...remindAt, ...(escalateAt ? [escalateAt] : [])].sort((a, b) => a - b);

  for (const [index, at] of milestones.entries()) {
    if (!(await undecidedAt(at))) return;
    if (at === escalateAt) {
      await request.take({ type: 'escalate' });
      request.announcer.tellApprovers({ type: 'escalation' });
    } else if (Date.now() < (milestones[index + 1] ?? expireAt)) {
      // After an outage, only the latest of the overdue reminders is worth sending.
      request.announcer.tellApprovers({ type: 'reminder', sequence: index });
    }
  }
  if (await undecidedAt(expireAt)) await request.take({ type: 'expire' });
}

/** Makes a change in Graph. A failure that an operator can fix waits for Retry; the approval stands. */
async function carryOut(
  request: RequestRun,
  state: 'approved' | 'active',
  change: (number: number) => Promise<RequestStatus>,
): Promise<void> {
  while (request.status.state === state) {
    if (request.status.blocked) {
      const deadline = Date.now() + RETRY_WINDOW_DAYS * 86_400_000;
      if (await request.serveClicks(deadline, ({ blocked }) => blocked)) {
        await request.take({
          type: 'fail',
          note: `Nobody pressed Retry within ${RETRY_WINDOW_DAYS} days.`,
        });
      }
      continue;
    }
    try {
      request.adopt(await change(request.number));
    } catch (error) {
      const { permanent, message } = setbackFrom(error);
      // Access that is overdue must not be dropped quietly, whatever Graph says.
      const hopeless = permanent && state === 'approved';
      await request.take(
        hopeless ? { type: 'fail', note: message } : { type: 'block', problem: message },
      );
    }
  }
}

async function awaitEndOfAccess(
  request: RequestRun,
  { warnBeforeEndMs }: RequestSchedule,
): Promise<void> {
  const { accessEndsAt } = request.status;
  if (accessEndsAt === undefined) return;
  const runningAt = (deadline: number): Promise<boolean> =>
    request.serveClicks(deadline, ({ state }) => state === 'active');

  // Access shorter than the notice period is warned of halfway.
  const warnAt = accessEndsAt - Math.min(warnBeforeEndMs, (accessEndsAt - Date.now()) / 2);
  if (Date.now() < accessEndsAt && (await runningAt(warnAt)))
    request.announcer.tellRequester({ type: 'ending' });
  await runningAt(accessEndsAt);
}
