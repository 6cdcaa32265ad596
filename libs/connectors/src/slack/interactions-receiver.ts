import { digest } from '@rookery/runtime';
import { choiceSchema, type Place, placeSchema } from '@rookery/schemas';
import { z } from 'zod';
import {
  NOTE_LIMIT,
  parsePayload,
  type Received,
  truncate,
  type WebhookReceiver,
  type WebhookRequest,
} from '../chat';
import type { SlackApi } from './api';
import { buttonValueSchema, NOTE_FIELD, renderNoteModal } from './blocks';
import { requireWorkspace, verifySlackSignature } from './signature';
import type { SlackChat } from './slack-chat';

const interactionSchema = z.object({
  type: z.string(),
  user: z.object({ id: z.string() }),
  team: z.object({ id: z.string() }).nullish(),
});
const pressSchema = interactionSchema.extend({
  trigger_id: z.string(),
  container: z.object({ channel_id: z.string() }),
  actions: z.tuple(
    [z.object({ value: z.string().optional(), action_ts: z.string() })],
    z.unknown(),
  ),
});
const inputsSchema = z.record(z.string(), z.object({ value: z.string().nullish() }));
const submissionSchema = interactionSchema.extend({
  view: z.object({
    id: z.string(),
    private_metadata: z.string(),
    state: z.object({ values: z.record(z.string(), inputsSchema) }),
  }),
});
const modalMetadataSchema = z.object({ choice: choiceSchema, place: placeSchema });

export class SlackInteractionsReceiver implements WebhookReceiver {
  constructor(
    private readonly api: SlackApi,
    private readonly chat: SlackChat,
    private readonly signingSecret: string | undefined,
  ) {}

  async receive(request: WebhookRequest): Promise<Received> {
    verifySlackSignature(request, this.signingSecret, Date.now());
    const payload = new URLSearchParams(request.body.toString()).get('payload');
    if (payload === null) return {}; // Slack's certificate probe
    return this.translate(payload);
  }

  /** For a payload that is known to come from Slack. */
  async translate(payload: string): Promise<Received> {
    const { type, team } = parsePayload(interactionSchema, payload);
    // The team may be null. Who clicked is checked in any case, before the click counts.
    if (team) requireWorkspace(team.id, (await this.api.identity()).workspaceId);

    if (type === 'block_actions') return this.#press(parsePayload(pressSchema, payload));
    if (type === 'view_submission') return submit(parsePayload(submissionSchema, payload));
    return {};
  }

  async #press({
    user,
    container,
    actions: [action],
    trigger_id,
  }: z.infer<typeof pressSchema>): Promise<Received> {
    if (action.value === undefined) return {};
    const { choice, prompt } = parsePayload(buttonValueSchema, action.value);
    const place: Place = { platform: 'slack', channel: container.channel_id };
    if (!prompt) {
      const key = digest('slack', place.channel, user.id, action.action_ts, action.value);
      return { event: { type: 'click', key, at: Date.now(), place, sender: user, choice } };
    }

    // A trigger lives three seconds, so the modal is opened here and not from a workflow.
    const view = renderNoteModal(prompt, JSON.stringify({ choice, place }));
    try {
      await this.api.call((slack) => slack.views.open({ trigger_id, view }));
    } catch {
      const lines = [
        [
          `Slack did not open the form in time, and nothing has changed. Press ${prompt.title} again.`,
        ],
      ];
      await this.chat.whisper(place, user.id, { lines });
    }
    return {};
  }
}

function submit({ user, view }: z.infer<typeof submissionSchema>): Received {
  const { choice, place } = parsePayload(modalMetadataSchema, view.private_metadata);
  const note = view.state.values[NOTE_FIELD]?.[NOTE_FIELD]?.value?.trim();
  return {
    event: {
      type: 'click',
      key: digest('slack', user.id, view.id),
      at: Date.now(),
      place,
      sender: user,
      choice,
      note: note ? truncate(note, NOTE_LIMIT) : undefined,
    },
  };
}
