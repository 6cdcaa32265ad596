import type { AnalyticsActivities } from '@rookery/activities';
import { proxyActivities, proxyLocalActivities } from '@temporalio/workflow';
import { localCall, outsideCall, patientCall } from '../activity-options';

const proxy = proxyActivities<AnalyticsActivities>;

export const { planDeliveries, finishReport } =
  proxyLocalActivities<AnalyticsActivities>(localCall);
export const { obeyAnalyticsOrder, changeChannel, recordFeedback } = proxy(
  outsideCall('1 day', 20),
);
/** Few attempts: other teams are waiting, and the next run carries on where this one stopped. */
export const { eraseAndListTeams, bringUpToDate } = proxy({
  ...outsideCall('50 minutes', 5),
  startToCloseTimeout: '30 minutes',
});
/** Few attempts: the plain report is better than a late one. */
export const { draftClaims, verifyDraft, finalizeSummary } = proxy(outsideCall('1 hour', 3));
export const { deliverReport } = proxy(patientCall);
