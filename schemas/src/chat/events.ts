import { z } from 'zod';
import { insightRuleSchema } from '../analytics/insight-rules';

export const platformSchema = z.enum(['slack', 'teams', 'discord', 'telegram', 'console']);
export type Platform = z.infer<typeof platformSchema>;

/** A channel, or one thread in it. */
export const placeSchema = z.object({
  platform: platformSchema,
  channel: z.string(),
  /** The id of the thread's first message. */
  thread: z.string().optional(),
  /** Teams: the `19:…` id of the channel's team, which is not its Graph id. */
  team: z.string().optional(),
  /** Teams: the regional Bot Framework endpoint that serves the conversation. */
  serviceUrl: z.string().optional(),
  /** Teams outgoing webhooks and the console: the HTTP response is the only way to answer. */
  responseOnly: z.boolean().optional(),
});
export type Place = z.infer<typeof placeSchema>;

/** Whoever the platform says sent an event. In the console, the id is their address. */
export const senderSchema = z.object({
  id: z.string(),
  name: z.string().optional(),
  /** Teams and the console: the Entra object id. */
  directoryId: z.string().optional(),
  /** Console: the credential has a lower role than admin, whoever holds it. */
  belowAdmin: z.boolean().optional(),
});
export type Sender = z.infer<typeof senderSchema>;

/** What a person typed: in Teams' markup, or else with mentions and links as Slack spells them. */
export const messageBodySchema = z.object({
  platform: platformSchema,
  text: z.string(),
  /** Teams: the same message as HTML, the only form that keeps link targets and marks quotes. */
  html: z.string().optional(),
  /** Teams: one entry for each `<at>` tag, in order. A name may be split over several. */
  mentions: z.array(z.object({ id: z.string(), name: z.string() })).optional(),
  /** The bot's id as mentions give it. When absent, the first mention is taken to be the bot. */
  botId: z.string().optional(),
});
export type MessageBody = z.infer<typeof messageBodySchema>;

export const eventFields = {
  /** A digest of business facts: the same for every delivery of one event, and free of names. */
  key: z.string(),
  /** When Rookery received it, in epoch milliseconds. */
  at: z.number(),
  place: placeSchema,
  sender: senderSchema,
};

/** A message addressed to the bot or, if `overheard`, a reply in the thread of a coding task. */
export const mentionSchema = z.object({
  type: z.literal('mention'),
  ...eventFields,
  body: messageBodySchema,
  overheard: z.boolean().optional(),
});
export type Mention = z.infer<typeof mentionSchema>;
/** A mention without its words, for steps that come after it has been read. */
export type Envelope = Omit<Mention, 'body'>;

const serial = z
  .int()
  .positive()
  .max(2 ** 31 - 1);

export const requestChoiceSchema = z.object({
  job: z.literal('membership'),
  number: serial,
  verb: z.enum(['approve', 'reject', 'retry', 'cancel']),
});

/** What a button stands for. It names a choice and carries no authority. */
export const choiceSchema = z.discriminatedUnion('job', [
  requestChoiceSchema,
  // "Not useful", of one insight in one report.
  z.object({ job: z.literal('analytics'), number: serial, verb: insightRuleSchema }),
  // An answer to an agent's question or permission request.
  z.object({ job: z.literal('fleet'), number: serial, verb: z.enum(['allow', 'deny', 'answer']) }),
]);
export type Choice = z.infer<typeof choiceSchema>;
type ChoiceOf<Job extends Choice['job']> = Extract<Choice, { job: Job }>;
export type FleetChoice = ChoiceOf<'fleet'>;
export type RequestVerb = ChoiceOf<'membership'>['verb'];

/** A person's choice on a card. */
export const clickSchema = z.object({
  type: z.literal('click'),
  ...eventFields,
  choice: choiceSchema,
  /** What they typed when the button asked for a note. */
  note: z.string().optional(),
});
export type AnyClick = z.infer<typeof clickSchema>;
/** On the card of a membership request. */
export type Click = Omit<AnyClick, 'choice'> & { choice: ChoiceOf<'membership'> };
export type Feedback = Omit<AnyClick, 'choice'> & { choice: ChoiceOf<'analytics'> };

export type ChatEvent = Mention | AnyClick;
