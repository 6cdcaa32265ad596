import type { AnalyticsOrder } from '../analytics/channels';
import type { PlanOrder } from '../plans/run';
import type { FleetCommand } from '../fleet/command';
import type { BacklogOrder } from '../backlog/order';

/** Someone a message names: by address (lower case), or by a chat mention. */
export type PersonRef = { email: string } | { mention: string; name?: string };

/** How long access lasts: counted from when it is granted, or up to an instant (epoch ms). */
export type AccessLimit = { forMs: number } | { until: number };

export interface ChangeCommand {
  intent: 'add' | 'remove';
  people: PersonRef[];
  /** A configured team's name, or the words as typed where they match none. */
  team?: string;
  limit?: AccessLimit;
  reason?: string;
  /** The message as plain text without the bot's name or any quote, for approvers to read. */
  text: string;
}

export interface StatusCommand {
  intent: 'status';
  people: PersonRef[];
  number?: number;
}

/** What a message asks of Rookery. */
export type Command =
  | ChangeCommand
  | StatusCommand
  | { intent: 'cancel'; number: number }
  | { intent: 'backlog'; order: BacklogOrder }
  | { intent: 'help' }
  | { intent: 'plans'; order: PlanOrder }
  | { intent: 'code'; task: string }
  | { intent: 'fleet'; command: FleetCommand }
  | { intent: 'analytics'; order: AnalyticsOrder }
  | { intent: 'unclear'; question: string };
