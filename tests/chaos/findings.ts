/** `apart`: the guarantees table allows it, and the evidence shows why it happened. */
export type Verdict = 'lost' | 'duplicated' | 'unauthorized' | 'apart';

export interface Finding {
  verdict: Verdict;
  effect: string;
  /** For `apart`. */
  cause?: 'a failed call' | 'a crash';
}

/** A message that its service cannot be asked about, and that is therefore sent at most once. */
export interface Unreadable {
  copies: number;
  /** Whether the simulator failed a call to send it, in a way that left the sender in doubt. */
  failedInDoubt: boolean;
  owedSince: number;
}

/** How long after a message fell due a crash can still have caught it. */
const CRASH_REACH_MS = 60_000;

export const finding = (verdict: Verdict, effect: string): Finding[] => [{ verdict, effect }];

/** An effect that is owed must be there once. One that is not owed must not be there. */
export function once(effect: string, copies: number, owed = true): Finding[] {
  if (!owed) return copies > 0 ? finding('unauthorized', effect) : [];
  if (copies === 1) return [];
  return finding(copies === 0 ? 'lost' : 'duplicated', effect);
}

/** A repeat is never excused, and a loss only by its cause. */
export function atMostOnce(
  effect: string,
  seen: Unreadable,
  crashes: readonly number[],
): Finding[] {
  if (seen.copies > 0) return once(effect, seen.copies);
  if (seen.failedInDoubt) return [{ verdict: 'apart', effect, cause: 'a failed call' }];
  const caught = crashes.some(
    (at) => at >= seen.owedSince && at <= seen.owedSince + CRASH_REACH_MS,
  );
  return caught ? [{ verdict: 'apart', effect, cause: 'a crash' }] : finding('lost', effect);
}

/** The simulator cannot see that a crash caught a message, so each may answer for only one. */
export function limitExcuses<F extends Finding>(findings: F[], crashes: number): F[] {
  let left = crashes;
  return findings.map((each) =>
    each.cause === 'a crash' && left-- <= 0 ? { ...each, verdict: 'lost', cause: undefined } : each,
  );
}
