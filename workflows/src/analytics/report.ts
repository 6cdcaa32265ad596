import { log, upsertSearchAttributes } from '@temporalio/workflow';
import { setbackFrom } from '../failures';
import { STATE } from '../search-attributes';
import {
  deliverReport,
  draftClaims,
  finalizeSummary,
  finishReport,
  planDeliveries,
  verifyDraft,
} from './activities';

/** One period's report, to each of the team's owners. */
export async function analyticsReport(number: number): Promise<void> {
  await writeSummary(number).catch((error: unknown) =>
    log.warn('The plain report goes out', { reason: setbackFrom(error).message }),
  );
  const outcomes = await Promise.all(
    (await planDeliveries(number)).map((delivery) =>
      deliverReport(number, delivery).then(
        () => delivery,
        (error: unknown) => ({ ...delivery, problem: setbackFrom(error).message }),
      ),
    ),
  );
  await finishReport(number, outcomes);
  const allWent = outcomes.every((outcome) => !('problem' in outcome));
  upsertSearchAttributes([{ key: STATE, value: allWent ? 'sent' : 'undelivered' }]);
}

async function writeSummary(number: number): Promise<void> {
  const draft = await draftClaims(number);
  const supported = draft.length > 0 ? await verifyDraft(number, draft) : [];
  if (supported.length > 0) await finalizeSummary(number, supported);
}
