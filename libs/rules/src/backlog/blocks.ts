import type { BacklogItem, CodingTask } from '@rookery/schemas';

// An attempt is blocked if Rookery's set-up failed it, and not the agent's work. The item may still
// be the cause, so it rests longer than its repository does, and others are tried meanwhile.

const HOUR_MS = 3_600_000;
/** Its rests before this add up to over five days. */
export const BLOCKS_TO_PARK = 7;

export function wasBlocked({ state }: CodingTask): boolean {
  return state === 'setup-failed';
}

/** Below the first line is a command's output, which differs from run to run. */
export function isSameBlock(task: CodingTask, earlier: CodingTask | undefined): boolean {
  const causeOf = ({ note = '' }: CodingTask): string | undefined => note.split('\n')[0];
  return earlier !== undefined && wasBlocked(earlier) && causeOf(earlier) === causeOf(task);
}

/** Zero if nothing has blocked it. */
export function heldUntil(pending: BacklogItem[], name: string): number {
  const ends = pending.map(({ repository, blockedAt }) =>
    repository === name && blockedAt ? blockedAt + HOUR_MS : 0,
  );
  return Math.max(0, ...ends);
}

export function restsUntil({ blockedAt, blocks = 0 }: BacklogItem): number {
  return blockedAt ? blockedAt + 2 ** blocks * HOUR_MS : 0;
}

/** Someone has asked for it, and no attempt has been blocked since. */
export function isNewlyRequested({ requested, blockedAt }: BacklogItem): boolean {
  return requested === true && !blockedAt;
}

/** The task whose files the next attempt takes up. Not those on which `setup` has just failed. */
export function filesAfterBlock({
  number,
  plan,
  continues,
  steps,
}: CodingTask): number | undefined {
  if (!plan) return continues;
  return steps.at(-1)?.name === 'prepare' ? undefined : number;
}
