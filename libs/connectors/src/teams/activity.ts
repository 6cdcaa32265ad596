import { digest } from '@rookery/runtime';
import { type ChatEvent, choiceSchema, type MessageBody, type Place } from '@rookery/schemas';
import { z } from 'zod';
import { NOTE_LIMIT, truncate, WebhookRefusal } from '../chat';
import { NOTE_FIELD } from './adaptive-card';

const idSchema = z.object({ id: z.string() });

export const activitySchema = z.object({
  type: z.string(),
  id: z.string().default(''),
  name: z.string().nullish(),
  timestamp: z.string().nullish(),
  channelId: z.string(),
  serviceUrl: z.string().nullish(),
  from: idSchema.extend({ name: z.string().nullish(), aadObjectId: z.string().nullish() }),
  recipient: idSchema.nullish(),
  conversation: idSchema.extend({ conversationType: z.string().nullish() }),
  channelData: z
    .object({
      tenant: idSchema.nullish(),
      team: idSchema.nullish(),
      channel: z.object({ type: z.string().nullish() }).nullish(),
      eventType: z.string().nullish(),
    })
    .nullish(),
  text: z.string().nullish(),
  attachments: z
    .array(z.object({ contentType: z.string(), content: z.unknown().optional() }))
    .nullish(),
  entities: z.array(z.unknown()).nullish(),
  value: z.unknown().optional(),
});
export type TeamsActivity = z.infer<typeof activitySchema>;

const mentionSchema = z.object({
  type: z.literal('mention'),
  mentioned: idSchema.extend({ name: z.string().catch('') }),
});
const submitSchema = z.object({ choice: choiceSchema, [NOTE_FIELD]: z.string().optional() });
const executeSchema = z.object({ action: z.object({ data: submitSchema }) });

/** The Bot Framework vouches for the channel, but never checks whose tenant it is. */
export function requireTenant(activity: TeamsActivity, tenantId: string): void {
  if (activity.channelData?.tenant?.id.toLowerCase() !== tenantId) {
    throw new WebhookRefusal(403, 'This activity is from another tenant.');
  }
}

export function isBot(accountId: string): boolean {
  return accountId.startsWith('28:');
}

/** What every event from this activity has in common. */
export function eventFields(
  activity: TeamsActivity,
  at: number,
): Pick<ChatEvent, 'key' | 'at' | 'place' | 'sender'> {
  const { id, from, conversation, channelData } = activity;
  const [channel = '', thread] = conversation.id.split(';messageid=');
  const place: Place = {
    platform: 'teams',
    channel,
    // A one-to-one chat has no threads.
    thread: conversation.conversationType === 'personal' ? undefined : (thread ?? id),
    team: channelData?.team?.id,
  };
  return {
    key: digest('teams', channelData?.tenant?.id ?? '', channel, id),
    at,
    place,
    sender: {
      id: from.id,
      name: from.name ?? undefined,
      directoryId: from.aadObjectId ?? undefined,
    },
  };
}

export function messageBody({ text, attachments, entities }: TeamsActivity): MessageBody {
  const html = attachments?.find(({ contentType }) => contentType === 'text/html')?.content;
  return {
    platform: 'teams',
    text: text ?? '',
    html: typeof html === 'string' ? html : undefined,
    mentions: (entities ?? []).flatMap(
      (entity) => mentionSchema.safeParse(entity).data?.mentioned ?? [],
    ),
  };
}

/** What was chosen on a card, by `Action.Execute` or by its `Action.Submit` fallback. */
export function cardInput({
  type,
  name,
  value,
}: TeamsActivity): { choice: z.infer<typeof choiceSchema>; note?: string } | undefined {
  let input: z.infer<typeof submitSchema> | undefined;
  if (type === 'message') input = submitSchema.safeParse(value).data;
  if (type === 'invoke' && name === 'adaptiveCard/action')
    input = executeSchema.safeParse(value).data?.action.data;
  const note = input?.note?.trim();
  return input && { choice: input.choice, note: note ? truncate(note, NOTE_LIMIT) : undefined };
}
