import type { MembershipActivities } from '@rookery/activities';
import { proxyActivities, proxyLocalActivities } from '@temporalio/workflow';
import { localCall, outsideCall, patientCall } from '../activity-options';

const proxy = proxyActivities<MembershipActivities>;

export const { takeStep } = proxyLocalActivities<MembershipActivities>(localCall);
export const { preparePetition, openRequest, describeRequests, previewClick } = proxy(
  outsideCall('30 days', 60),
);
/** About four minutes of attempts: other clicks wait behind this one. */
export const { judgeClick } = proxy(outsideCall('30 days', 10));
/** Outlasts two of the longest `guestWait`: one for a lost invitation, one for replication. */
export const { applyChange } = proxy(outsideCall('2 hours'));
export const { endAccess, showCard } = proxy(outsideCall('1 day'));
export const { announce, showCard: showCardPatiently } = proxy(patientCall);
/** Someone is looking at a page. */
export const { findStanding } = proxy(outsideCall('1 minute', 2));
