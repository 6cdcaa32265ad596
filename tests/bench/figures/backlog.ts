import type { Supervised } from '@rookery/cli/stack';
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { percentile } from '../harness';
import type { Rig } from '../rig';
import { inParallel, secondsFor, send, sendAtPace } from '../rig/load';
import type { Ask } from '../rig/organisation';
import { rounded } from './comparison';

const BURST = { perSecond: 200, seconds: 20 };
const WAITING = 10_000;
const DECISIONS = { perSecond: 3, count: 60 };

/** Two bursts, whose requests are then left waiting and topped up to 10,000. */
export async function measureBacklog(rig: Rig, say: (progress: string) => void) {
  const { stack, organisation } = rig;
  const early = await open(rig, organisation.nextAsks(2 * DECISIONS.count));
  await decide(rig, early.slice(0, DECISIONS.count)); // To warm up.
  const withFew = await decide(rig, early.slice(DECISIONS.count));

  say('A burst at the floor program');
  const floor = await burst(rig, rig.floorUrl);
  say('A burst with every worker down');
  await stack.worker.stop();
  const workersDown = await burst(rig, stack.apiUrl, () => stack.worker.start());
  const memory = watchMemory((await stack.worker.start()) as Supervised);
  say('A burst');
  const workersUp = await burst(rig, stack.apiUrl);

  say(`Filling up to ${WAITING} waiting approvals`);
  const waiting = [...workersDown.asks, ...workersUp.asks];
  waiting.push(...(await open(rig, organisation.nextAsks(WAITING - waiting.length))));
  const withMany = await decide(rig, waiting.slice(-DECISIONS.count));
  const ofTheOldest = await decide(rig, waiting.slice(0, DECISIONS.count));
  return {
    burst: { floor: floor.figures, workersUp: workersUp.figures, workersDown: workersDown.figures },
    waiting: {
      approvals: waiting.length,
      workerPeakMb: memory.stop(),
      decisionMs: { withFew, withMany, ofTheOldest },
    },
  };
}

/** The time to drain runs from the burst's last message to its last card. */
async function burst(rig: Rig, origin: string, afterwards = async (): Promise<unknown> => null) {
  const { desk, organisation } = rig;
  const asks = organisation.nextAsks(BURST.perSecond * BURST.seconds);
  const sent = await sendAtPace(origin, await desk.mentions(asks), BURST.perSecond);
  const drainSeconds = await secondsFor(() =>
    afterwards().then(() => desk.untilAll(asks, 'cardAt')),
  );
  await rig.settled();
  const times = sent.map(({ ackMs }) => ackMs);
  const [medianMs, p99Ms] = [percentile(times, 50), percentile(times, 99)];
  return { asks, figures: { medianMs, p99Ms, drainSeconds: rounded(drainSeconds) } };
}

async function open({ desk, stack, settled }: Rig, asks: Ask[]): Promise<Ask[]> {
  await inParallel(await desk.mentions(asks), 16, (webhook) => send(stack.apiUrl, webhook));
  await desk.untilAll(asks, 'cardAt');
  await settled();
  return asks;
}

/** Median milliseconds from a click to the change in Graph. */
async function decide({ desk, stack, settled }: Rig, asks: Ask[]): Promise<number> {
  const sent = await sendAtPace(stack.apiUrl, await desk.approvals(asks), DECISIONS.perSecond);
  await desk.untilAll(asks, 'addedAt');
  await settled();
  return percentile(
    sent.map(({ sentAt }, index) => desk.seen(asks[index]!).addedAt! - sentAt),
    50,
  );
}

/** Resident memory, read every second. */
function watchMemory({ pid }: Supervised): { stop(): number } {
  let peakKib = 0;
  const timer = setInterval(async () => {
    const { stdout } = await promisify(execFile)('ps', ['-o', 'rss=', '-p', String(pid)]);
    peakKib = Math.max(peakKib, Number(stdout));
  }, 1000).unref();
  return {
    stop() {
      clearInterval(timer);
      return Math.round((peakKib * 1024) / 1e6);
    },
  };
}
