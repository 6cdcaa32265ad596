import { type AnnouncingActivities, createAnnouncingActivities } from './announcing';
import { type AskingActivities, createAskingActivities } from './asking';
import { type ChangingActivities, createChangingActivities } from './changing';
import { createDecidingActivities, type DecidingActivities } from './deciding';
import type { MembershipDependencies } from './dependencies';
import { createReportingActivities, type ReportingActivities } from './reporting';
import { createStandingActivities, type StandingActivities } from './standing';

export { Approvers } from './approvers';
export type { OpenedRequest } from './asking';
export { OwnerTokens } from './owner-tokens';
export type { RunStart } from './runs';

export type MembershipActivities = AskingActivities &
  DecidingActivities &
  ChangingActivities &
  AnnouncingActivities &
  ReportingActivities &
  StandingActivities;

export function createMembershipActivities(
  dependencies: MembershipDependencies,
): MembershipActivities {
  return {
    ...createAskingActivities(dependencies),
    ...createDecidingActivities(dependencies),
    ...createChangingActivities(dependencies),
    ...createAnnouncingActivities(dependencies),
    ...createReportingActivities(dependencies),
    ...createStandingActivities(dependencies),
  };
}
