import type { AccessLimit } from '../chat/command';
import type { Place } from '../chat/events';
import type { Actor, Identity, MessageRef } from '../chat/messages';

/** `approved`: the change is being made. `active`: timed access is running. */
export type OpenState = 'pending' | 'approved' | 'active';

export type FinalState =
  'added' | 'removed' | 'unchanged' | 'ended' | 'rejected' | 'cancelled' | 'expired' | 'failed';

export type RequestState = OpenState | FinalState;

/** The person to add or remove. Someone not yet invited has no directory id. */
export interface Subject extends Identity {
  email: string;
  name?: string;
  guest: boolean;
}

/** What was asked. It never changes. Times are epoch milliseconds. */
export interface RequestFacts {
  change: 'add' | 'remove';
  team: { name: string; groupId: string };
  subject: Subject;
  requester: Actor;
  origin: Place;
  text: string;
  reason?: string;
  limit?: AccessLimit;
  /** Approvals needed; 0 where the policy approves by itself. */
  quorum: number;
  createdAt: number;
  expiresAt: number;
}

/** What has happened since. */
export interface RequestProgress {
  state: RequestState;
  approvals: Actor[];
  escalated: boolean;
  /** Who rejected or cancelled it. */
  closedBy?: Actor;
  /** Why it ended as it did. */
  note?: string;
  /** What an operator must fix before Retry can work. */
  problem?: string;
  invitation?: { directoryId: string; at: number };
  accessEndsAt?: number;
}

export interface MembershipRequest extends RequestFacts, RequestProgress {
  number: number;
  /** Counts the steps taken, so that a stale card can be noticed. */
  version: number;
  card?: MessageRef;
}

/** One thing that happens to a request. Each is one row of the audit log. */
export type RequestStep =
  | { type: 'approve'; by: Actor }
  | { type: 'reject'; by: Actor; note?: string }
  | { type: 'cancel'; by?: Actor; note?: string }
  | { type: 'retry'; by: Actor }
  | { type: 'escalate' }
  | { type: 'expire' }
  | { type: 'invite'; directoryId: string; at: number }
  | { type: 'apply'; changed: boolean; at: number }
  | { type: 'end'; note?: string }
  | { type: 'block'; problem: string }
  | { type: 'fail'; note: string };
