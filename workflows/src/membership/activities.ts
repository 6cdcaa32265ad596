import type { MembershipActivities } from '@rookery/activities';
import { proxyActivities, proxyLocalActivities } from '@temporalio/workflow';
import { localCall, outsideCall } from '../activity-options';

const within = (budget: Parameters<typeof outsideCall>[0]) =>
  proxyActivities<MembershipActivities>(outsideCall(budget));

export const { takeStep } = proxyLocalActivities<MembershipActivities>(localCall);
export const { preparePetition, openRequest, describeRequests, previewClick, judgeClick } =
  within('1 hour');
/** Outlasts two of the longest `guestWait`: one for a lost invitation, one for replication. */
export const { applyChange } = within('2 hours');
export const { endAccess, showCard, announce } = within('1 day');
