export type * from './chat/command';
export * from './chat/events';
export type * from './chat/messages';
export type * from './membership/request';
export type * from './membership/workflow';
export * from './settings/environment';
export type { Approvers, MembershipPolicy, TeamPolicy } from './settings/membership-policy';
export * from './settings/policy';
export * from './temporal';
