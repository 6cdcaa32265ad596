import type { MembershipActivities } from '@rookery/activities';
import { proxyActivities, proxyLocalActivities } from '@temporalio/workflow';
import { localCall, outsideCall, patientCall } from '../activity-options';
import { firstTry, proxyEagerActivities } from '../eager-activities';

const local = proxyLocalActivities<MembershipActivities>;
const eager = proxyEagerActivities<MembershipActivities>;
const queued = proxyActivities<MembershipActivities>;

export const { takeStep, findRunStart } = local(localCall);
export const { showCard: tryToShowCard } = local(firstTry);

export const { preparePetition, openRequest } = eager(outsideCall('30 days', 60));
/** About four minutes of attempts: other clicks wait behind this one. */
export const { judgeClick } = eager(outsideCall('30 days', 10));
/** The deadline of a call to chat. Until then, a first try's drawing could land on a newer one. */
const DRAWING_MS = 10_000;
export const { showCard } = eager(outsideCall('1 day'), DRAWING_MS);
export const { announce } = eager(patientCall, DRAWING_MS);

// A change in Graph is never eager: a cancellation must be able to wait for it.
/** Outlasts two of the longest `guestWait`: one for a lost invitation, one for replication. */
export const { applyChange } = queued(outsideCall('2 hours'));
export const { endAccess } = queued(outsideCall('1 day'));

export const { describeRequests, previewClick } = queued(outsideCall('30 days', 60));
export const { showCard: showCardPatiently } = queued(patientCall);
/** Someone is looking at a page. */
export const { findStanding } = queued(outsideCall('1 minute', 2));
