import type { BacklogTurn } from '@rookery/activities';
import type { ForgeEvent } from '@rookery/schemas';
import { condition, continueAsNew, log, setHandler, workflowInfo } from '@temporalio/workflow';
import { setbackFrom } from '../failures';
import { JOB, REQUEST, STATE } from '../search-attributes';
import { startOnce } from '../start-once';
import { readBacklogPulls, takeBacklogTurn } from './activities';
import { backlogErrand } from './errand';
import { backlogAttempt, backlogScan } from './runs';
import { forgeSignal, renewSignal, wakeSignal } from './signals';

const TURNS_IN_A_RUN = 100;
const NEWS_IN_A_TURN = 100;
const READ_PULLS_EVERY_MS = 3_600_000;

/** What one run hands to the next. All else is in the store. */
interface Handover {
  news?: ForgeEvent[];
  pullsReadAt?: number;
}

/** The one workflow that starts scans and work. It rests until the clock or a signal brings something. */
export async function backlogKeeper({ news = [], pullsReadAt = 0 }: Handover = {}): Promise<void> {
  const started = new Set<string>();
  let isWoken = false;
  let turnsLeft = TURNS_IN_A_RUN;
  setHandler(renewSignal, () => void (turnsLeft = 0));
  setHandler(wakeSignal, () => void (isWoken = true));
  setHandler(forgeSignal, (event) => void news.push(event));

  while (turnsLeft-- > 0 && !workflowInfo().continueAsNewSuggested) {
    if (Date.now() - pullsReadAt >= READ_PULLS_EVERY_MS) {
      pullsReadAt = Date.now();
      news.push(...(await missedNews()));
    }
    isWoken = false;
    const turn = await takeBacklogTurn(news.splice(0, NEWS_IN_A_TURN));
    if (!turn) return;
    await startAll(turn, started);
    await condition(() => isWoken || news.length > 0 || turnsLeft === 0, turn.restMs);
  }
  // A wake needs no handing over, since a run begins with a turn.
  await continueAsNew<typeof backlogKeeper>({ news, pullsReadAt });
}

function missedNews(): Promise<ForgeEvent[]> {
  return readBacklogPulls().catch((error: unknown) => {
    log.warn('Pull requests could not be read', { reason: setbackFrom(error).message });
    return [];
  });
}

/** `started` only spares history: a second start is refused by its id. */
async function startAll({ runs, errands }: BacklogTurn, started: Set<string>): Promise<void> {
  const isNew = (id: string): boolean => !started.has(id) && Boolean(started.add(id));
  const job = { key: JOB, value: 'backlog' };
  for (const { number, stepTimeoutMs, isScan, ...run } of runs) {
    if (!isNew(run.workflowId)) continue;
    await startOnce(isScan ? backlogScan : backlogAttempt, run, { number, stepTimeoutMs }, [
      job,
      { key: STATE, value: 'running' },
      { key: REQUEST, value: number },
    ]);
  }
  for (const event of errands) {
    const run = {
      workflowId: `backlog-errand-${event}`,
      summary: `follow up backlog event ${event}`,
    };
    if (isNew(run.workflowId)) await startOnce(backlogErrand, run, { event }, [job]);
  }
}
