export type { AnalyticsStore } from './analytics';
export type { ChannelWriter, StoredPost } from './analytics/channel-writer';
export type { AdminAct } from './analytics/channels';
export type { Pseudonyms } from './analytics/pseudonyms';
export type { AuthorCount, Score } from './analytics/scores';
export {
  type ApiToken,
  type Credentials,
  LINK_LIFE_MS,
  SESSION_LIFE_MS,
} from './access/credentials';
export { type AuditLog, consoleActor } from './audit-log';
export type { EffectLease, EffectsLedger } from './effects-ledger';
export type { Inbox, InboxEntry } from './inbox';
export type { LinkedAccount, LinkedAccounts } from './linked-accounts';
export type { MembershipRequests } from './membership/requests';
export * from './store';
export type { CodingTasks } from './coding/tasks';
export type { TokenLedger } from './coding/token-ledger';
export type { Alongside, Transcripts } from './coding/transcripts';
