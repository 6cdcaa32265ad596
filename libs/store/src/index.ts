export type { AuditLog } from './audit-log';
export type { EffectLease, EffectsLedger } from './effects-ledger';
export type { Inbox, InboxEntry } from './inbox';
export type { LinkedAccount, LinkedAccounts } from './linked-accounts';
export type { MembershipRequests } from './membership/requests';
export * from './store';
export type { CodingTasks } from './coding/tasks';
export type { TokenLedger } from './coding/token-ledger';
export type { Alongside, Transcripts } from './coding/transcripts';
