import { z } from 'zod';
import { agentChoiceSchema } from '../coding/agent-choice';

const named = { name: z.string() };
const place = { repository: z.string().optional(), directory: z.string().optional() };

/** Each thing that a person can have the fleet do, from chat, the console or the command line. */
export const fleetCommandSchema = z.discriminatedUnion('action', [
  z.object({
    action: z.literal('create'),
    text: z.string(),
    mode: z.enum(['interactive', 'headless']),
    name: z.string().optional(),
    ...place,
    ...agentChoiceSchema.shape,
  }),
  z.object({ action: z.literal('list') }),
  z.object({ action: z.literal('queue') }),
  z.object({ action: z.literal('message'), ...named, text: z.string() }),
  z.object({ action: z.enum(['suspend', 'resume', 'restart', 'kill', 'purge']), ...named }),
  z.object({ action: z.literal('rename'), ...named, to: z.string() }),
  z.object({ action: z.literal('move'), ...named, ...place }),
  z.object({
    action: z.enum(['allow', 'deny', 'answer']),
    number: z.number(),
    text: z.string().optional(),
  }),
  /** `content` is a note's text, or a page's address. */
  z.object({ action: z.enum(['note', 'page']), repository: z.string(), content: z.string() }),
  z.object({ action: z.literal('forget'), number: z.number() }),
]);
export type FleetCommand = z.infer<typeof fleetCommandSchema>;
export type FleetCommandOf<Action extends FleetCommand['action']> = FleetCommand & {
  action: Action;
};
