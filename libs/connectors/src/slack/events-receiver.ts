import { digest } from '@rookery/runtime';
import type { Mention } from '@rookery/schemas';
import { z } from 'zod';
import { parsePayload, type Received, type WebhookReceiver, type WebhookRequest } from '../chat';
import type { SlackApi, SlackIdentity } from './api';
import { readChannelActivity } from './channel-activity';
import { MentionedUsers } from './mentioned-users';
import { mentionsUser } from './plain-text';
import { requireWorkspace, verifySlackSignature } from './signature';

const envelopeSchema = z.object({
  type: z.string(),
  challenge: z.string().optional(),
  team_id: z.string().optional(),
  is_ext_shared_channel: z.boolean().nullish(),
  event: z.unknown().optional(),
});

/** A person's message in a channel. Bots, direct messages and bookkeeping do not match. */
const channelMessageSchema = z.object({
  type: z.enum(['app_mention', 'message']),
  subtype: z.enum(['thread_broadcast', 'file_share', 'me_message']).optional(),
  channel_type: z.enum(['channel', 'group']).optional(),
  bot_id: z.null().optional(),
  channel: z.string(),
  user: z.string(),
  text: z.string(),
  ts: z.string(),
  thread_ts: z.string().optional(),
});

export class SlackEventsReceiver implements WebhookReceiver {
  readonly #users: MentionedUsers;

  constructor(
    private readonly api: SlackApi,
    private readonly signingSecret: string | undefined,
  ) {
    this.#users = new MentionedUsers(api);
  }

  async receive(request: WebhookRequest): Promise<Received> {
    verifySlackSignature(request, this.signingSecret, Date.now());
    return this.translate(request.body.toString());
  }

  /** For a payload that is known to come from Slack. */
  async translate(payload: string): Promise<Received> {
    const at = Date.now();
    const envelope = parsePayload(envelopeSchema, payload);
    if (envelope.type === 'url_verification')
      return { response: { challenge: envelope.challenge } };
    if (envelope.type !== 'event_callback') return {};

    const self = await this.api.identity();
    requireWorkspace(envelope.team_id, self.workspaceId);

    const event = readMention(envelope.event, self, at);
    if (envelope.is_ext_shared_channel) return { event };
    return { event, activity: await readChannelActivity(envelope.event, self, this.#users) };
  }
}

function readMention(
  payload: unknown,
  { workspaceId, userId: botId }: SlackIdentity,
  at: number,
): Mention | undefined {
  const message = channelMessageSchema.safeParse(payload).data;
  if (!message) return undefined;
  const { channel, user, text, ts, thread_ts = ts } = message;
  const addressed = mentionsUser(text, botId);
  if (!addressed && thread_ts === ts) return undefined;
  return {
    type: 'mention',
    // Not the event id: one message can arrive under several.
    key: digest('slack', workspaceId, channel, ts),
    at,
    place: { platform: 'slack', channel, thread: thread_ts },
    sender: { id: user },
    body: { platform: 'slack', text, botId },
    overheard: !addressed || undefined,
  };
}
