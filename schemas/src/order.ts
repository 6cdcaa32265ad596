import { z } from 'zod';
import { backlogOrderSchema } from './backlog/order';
import { eventFields, type Place, placeSchema, requestChoiceSchema } from './chat/events';
import type { Actor, Line } from './chat/messages';
import { agentChoiceSchema } from './coding/agent-choice';
import { fleetCommandSchema } from './fleet/command';

/** Where the REST API's callers are. Like an outgoing webhook, it has only its response to answer in. */
export const CONSOLE: Place = { platform: 'console', channel: '', responseOnly: true };

const instructionSchema = z.discriminatedUnion('verb', [
  z.object({
    verb: z.literal('ask'),
    command: z.object({
      intent: z.enum(['add', 'remove']),
      people: z.array(z.object({ email: z.string() })),
      team: z.string(),
      limit: z.object({ until: z.number() }).optional(),
      reason: z.string().optional(),
      text: z.string(),
    }),
  }),
  z.object({ verb: z.literal('backlog'), order: backlogOrderSchema }),
  z.object({ verb: z.literal('decide'), choice: requestChoiceSchema, note: z.string().optional() }),
  /** `thread` is the key of the tasks that are meant; without one, a new task starts its own. */
  z.object({
    verb: z.literal('code'),
    text: z.string(),
    repository: z.string().optional(),
    thread: z.string().optional(),
    ...agentChoiceSchema.shape,
  }),
  z.object({ verb: z.literal('stop'), thread: z.string() }),
  z.object({ verb: z.literal('fleet'), command: fleetCommandSchema }),
  z.object({
    verb: z.literal('enable'),
    channel: placeSchema,
    team: z.string(),
    mode: z.enum(['aggregate', 'detailed']),
  }),
  z.object({ verb: z.literal('disable'), channel: placeSchema }),
]);
export type Instruction = z.infer<typeof instructionSchema>;

/** A call to the REST API. It takes the path of a chat message, and meets the same policy. */
export const orderSchema = z.object({
  type: z.literal('order'),
  ...eventFields,
  instruction: instructionSchema,
});
export type Order = z.infer<typeof orderSchema>;

export interface Answer {
  lines: Line[];
  /** `forbidden`: not by this person. `conflict`: not as things stand. `failed`: try again later. */
  refusal?: 'forbidden' | 'conflict' | 'failed';
}

/** For which teams someone can decide. */
export interface ApproverStanding {
  actor: Actor;
  teams: { groupId: string; onlyIfEscalated: boolean; allowSelfApproval: boolean }[];
}
