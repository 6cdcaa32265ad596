import type { Click } from '../chat/events';
import type { RequestState } from './request';

/** The part of a request that its workflow steers by. */
export interface RequestStatus {
  state: RequestState;
  blocked: boolean;
  version: number;
  accessEndsAt?: number;
}

/** A request's deadlines in epoch milliseconds, fixed when it is opened. */
export interface RequestSchedule {
  remindAt: number[];
  escalateAt?: number;
  expireAt: number;
  warnBeforeEndMs: number;
}

export interface MembershipRequestInput {
  number: number;
  schedule: RequestSchedule;
  status: RequestStatus;
  /** Clicks that an earlier run received and had not yet judged. */
  clicks?: Click[];
  /** How long to wait before drawing the card. Null if it is up to date already. */
  cardInMs?: number | null;
}

/** Something to tell people about a request. `sequence` tells apart notices of one type. */
export interface Notice {
  type:
    | 'granted'
    | 'ending'
    | 'outcome'
    | 'delayed'
    | 'unreachable'
    | 'reminder'
    | 'escalation'
    | 'attention';
  sequence?: number;
}
