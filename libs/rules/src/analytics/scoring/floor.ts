import type { SignalCounts, SignalType, Withheld } from '@rookery/schemas';

export const MIN_MEMBERS = 10;
export const MIN_ACTIVE_AUTHORS = 5;

/** The fewest people by whom two scored teams may differ, unless they are the very same people. */
export const MIN_TEAM_DIFFERENCE = 5;

export const SCORED_TOO_LATE: Withheld = {
  reason: 'scored_too_late',
  explanation:
    'It was not scored within 7 days, and how many people wrote had been erased by then.',
};

/** Signals that fall due when time runs out, and so say nothing of who wrote that day. */
const TIMED_OUT: SignalType[] = [
  'open_loop',
  'slow_reply',
  'task',
  'task_no_owner',
  'task_no_deadline',
  'long_thread',
  'unresolved_thread',
];

/** What a withheld day may add to its week. The rest could be had by subtracting the other days. */
export function withoutAuthors(counts: SignalCounts): SignalCounts {
  return Object.fromEntries(
    TIMED_OUT.flatMap((type) => (counts[type] ? [[type, counts[type]]] : [])),
  );
}

export interface FloorCheck {
  /** People only: no bots and no deactivated accounts. */
  members: ReadonlySet<string>;
  activeAuthors: number;
  /** The team's own floor. One below `MIN_MEMBERS` has no effect. */
  minMembers?: number;
  /** The members of each other team that has a score for the period. */
  scoredTeams?: readonly ReadonlySet<string>[];
}

/** Why nothing may be shown for a team and period, or null if it may. */
export function checkFloor(check: FloorCheck): Withheld | null {
  const { members, activeAuthors, minMembers = MIN_MEMBERS, scoredTeams = [] } = check;
  const floor = minMembers > MIN_MEMBERS ? minMembers : MIN_MEMBERS;
  if (members.size < floor) {
    return {
      reason: 'too_few_members',
      explanation: `The team has fewer than ${floor} members, so its figures could point to one person.`,
    };
  }
  if (activeAuthors < MIN_ACTIVE_AUTHORS) {
    return {
      reason: 'too_few_authors',
      explanation: `Fewer than ${MIN_ACTIVE_AUTHORS} members wrote in this period, so its figures could point to one person.`,
    };
  }
  if (scoredTeams.some((other) => nearlySame(members, other))) {
    return {
      reason: 'overlapping_team',
      explanation: `The team differs from another scored team by fewer than ${MIN_TEAM_DIFFERENCE} people, whom subtracting one team's figures from the other's would expose.`,
    };
  }
  return null;
}

function nearlySame(one: ReadonlySet<string>, other: ReadonlySet<string>): boolean {
  const shared = [...one].filter((person) => other.has(person)).length;
  const difference = one.size + other.size - 2 * shared;
  return difference > 0 && difference < MIN_TEAM_DIFFERENCE;
}
