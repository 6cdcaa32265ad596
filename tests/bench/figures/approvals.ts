import { randomUUID } from 'node:crypto';
import type { Rig } from '../rig';
import { inParallel, send } from '../rig/load';
import { Meter, type Usage } from '../rig/meter';
import { compareRates, inTurns } from './comparison';

const APPROVALS = 100;
const AT_ONCE = 16;

/** Completed approvals a second, and the history events that one costs. */
export async function measureApprovals(rig: Rig, rounds: number) {
  const usage = await inTurns(rounds, (side) =>
    side === 'floor' ? bareApprovals(rig) : wholeApprovals(rig),
  );
  const [floor, ...rookery] = await Promise.all(
    ['approval', 'chatCommand', 'membershipRequest'].map((type) => eventsIn(rig, type)),
  );
  return {
    approvals: compareRates(usage, APPROVALS),
    historyEvents: { rookery: rookery[0]! + rookery[1]!, floor: floor! },
  };
}

/** From the mention to the requester's last reply. Only the making of the clicks is not timed. */
async function wholeApprovals(rig: Rig): Promise<Usage> {
  const { desk, organisation, stack } = rig;
  const asks = organisation.nextAsks(APPROVALS);
  const meter = new Meter();
  for (const prepare of [() => desk.mentions(asks), () => desk.approvals(asks)]) {
    const webhooks = await prepare();
    const replies = desk.replies + APPROVALS;
    await meter.time(async () => {
      await inParallel(webhooks, AT_ONCE, (webhook) => send(stack.apiUrl, webhook));
      await desk.untilReplies(replies);
    });
  }
  await desk.untilAll(asks, 'addedAt');
  await rig.settled();
  return meter;
}

/** Straight to Temporal: no webhook, no database and no outside call. */
async function bareApprovals({ temporal, settled }: Rig): Promise<Usage> {
  const ids = Array.from({ length: APPROVALS }, () => `floor-${randomUUID()}`);
  const meter = await new Meter().time(() =>
    inParallel(ids, AT_ONCE, async (workflowId) => {
      const run = await temporal.workflow.start('approval', { workflowId, taskQueue: 'floor' });
      await run.signal('decide');
      await run.result();
    }),
  );
  await settled();
  return meter;
}

/** The mean over the latest runs that have ended. */
async function eventsIn({ temporal }: Rig, type: string): Promise<number> {
  const query = `WorkflowType = '${type}' AND ExecutionStatus = 'Completed'`;
  const lengths: number[] = [];
  for await (const { historyLength } of temporal.workflow.list({ query, pageSize: APPROVALS })) {
    if (lengths.push(historyLength) === APPROVALS) break;
  }
  return Math.round(lengths.reduce((sum, length) => sum + length) / lengths.length);
}
