import type { Errand } from '@rookery/activities';
import type { BacklogHappening } from '@rookery/schemas';
import { log } from '@temporalio/workflow';
import { presentChange } from '../coding/activities';
import { stop } from '../coding/commands';
import { setbackFrom } from '../failures';
import { announceBacklogEvent, deleteTaskBranch, finishErrand, readErrand } from './activities';
import { wakeKeeper } from './signals';

/** The outside effect of one event. It has a run of its own, so that no outage holds up the keeper. */
export async function backlogErrand({ event }: { event: number }): Promise<void> {
  const errand = await readErrand(event);
  if (errand.kind === 'announce') {
    await announceBacklogEvent(event).catch((error: unknown) =>
      log.warn('A notice did not reach chat', { reason: setbackFrom(error).message }),
    );
    return finishErrand(event);
  }
  const result = await carryOut(errand).catch((error: unknown): BacklogHappening => {
    const what =
      errand.kind === 'open-pull' ? 'pull request was not opened' : 'branch was not deleted';
    return { type: 'trouble', text: `The ${what}. ${setbackFrom(error).message}` };
  });
  await finishErrand(event, result);
  await wakeKeeper();
}

async function carryOut(errand: Errand): Promise<BacklogHappening | undefined> {
  if (errand.kind === 'open-pull') await presentChange(errand.task);
  if (errand.kind !== 'discard') return undefined;
  if (errand.running) await stop({ stop: errand.running, by: { name: errand.by } });
  return deleteTaskBranch(errand.task);
}
