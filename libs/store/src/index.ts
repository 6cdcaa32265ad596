export type { AnalyticsStore } from './analytics';
export type { ChannelWrite, ChannelWriter, StoredPost } from './analytics/channel-writer';
export type { AdminAct } from './analytics/channels';
export type { Pseudonyms } from './analytics/pseudonyms';
export type { AuthorCount, Score } from './analytics/scores';
export {
  type ApiToken,
  type Credentials,
  LINK_LIFE_MS,
  SESSION_LIFE_MS,
} from './access/credentials';
export { type AuditFilter, type AuditLog, type AuditRecord, consoleActor } from './audit-log';
export type { BacklogStore } from './backlog';
export type { ChangeCounts } from './change-counters';
export type { EffectLease, EffectOrigin, EffectsLedger, FailedEffect } from './effects-ledger';
export type { FleetStore } from './fleet';
export type { Inbox, InboxEntry, ParkedEntry } from './inbox';
export type { JourneyResults } from './journeys/results';
export type { LinkedAccount, LinkedAccounts } from './linked-accounts';
export type { MembershipRequests } from './membership/requests';
export type { ProjectMemories } from './plans/memories';
export type { PlanRuns } from './plans/runs';
export * from './store';
export type { CodingTasks } from './coding/tasks';
export type { TokenLedger } from './coding/token-ledger';
export type { Alongside, TranscriptLine, Transcripts } from './coding/transcripts';
export type { Decider, Some } from './membership/listings';
export { SEALED_COLUMNS } from './reseal';
