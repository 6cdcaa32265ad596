export type * from './access';
export type * from './analytics/assessment';
export type * from './analytics/channels';
export type * from './analytics/history';
export * from './analytics/insight-rules';
export type * from './analytics/report';
export type * from './analytics/signals';
export type * from './analytics/tracking';
export type * from './chat/activity';
export type * from './chat/command';
export * from './chat/events';
export type * from './chat/messages';
export type * from './membership/request';
export type * from './membership/workflow';
export {
  type AnalyticsPolicy,
  type AnalyticsTeam,
  DEFAULT_RETENTION,
} from './settings/analytics-policy';
export * from './settings/analytics-team';
export type { Account } from './settings/accounts';
export * from './settings/chat-environment';
export * from './settings/core-environment';
export * from './settings/environment';
export { isLoopbackHost, isMailAddress, isSafeUrl } from './settings/environment-fields';
export type { Approvers, MembershipPolicy, TeamPolicy } from './settings/membership-policy';
export * from './settings/permissions';
export * from './settings/policy';
export type * from './plans/plan';
export * from './plans/run';
export * from './temporal';
export * from './coding/agent-choice';
export * from './coding/agent-names';
export * from './coding/review';
export type * from './coding/task';
export type * from './coding/transcript';
export * from './inbox-event';
export type * from './journeys/runs';
export type * from './journeys/strategy-names';
export type { JourneySchedule, JourneysPolicy } from './settings/journeys-policy';
export type { AgentStep, Blueprint, BlueprintStep, JourneyStep } from './settings/blueprint';
export type { CodingPolicy, Repository } from './settings/coding-policy';
export { machineSchema, sandboxesUsed, warmCounts } from './settings/sandbox-policy';
export { type TrackerPolicy, trackerPolicySchema } from './settings/tracker-policy';
export * from './order';
export * from './settings/reference';
