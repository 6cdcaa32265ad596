import { type AnnouncingActivities, createAnnouncingActivities } from './announcing';
import { type AskingActivities, createAskingActivities } from './asking';
import { type ChangingActivities, createChangingActivities } from './changing';
import { createDecidingActivities, type DecidingActivities } from './deciding';
import type { MembershipDependencies } from './dependencies';
import { createReportingActivities, type ReportingActivities } from './reporting';

export { Approvers } from './approvers';
export type { OpenedRequest } from './asking';
export { OwnerTokens } from './owner-tokens';

export type MembershipActivities = AskingActivities &
  DecidingActivities &
  ChangingActivities &
  AnnouncingActivities &
  ReportingActivities;

export function createMembershipActivities(
  dependencies: MembershipDependencies,
): MembershipActivities {
  return {
    ...createAskingActivities(dependencies),
    ...createDecidingActivities(dependencies),
    ...createChangingActivities(dependencies),
    ...createAnnouncingActivities(dependencies),
    ...createReportingActivities(dependencies),
  };
}
