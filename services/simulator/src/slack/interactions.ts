import { z } from 'zod';
import type { Delivery, SendOptions } from '../core/webhooks';
import type { World } from '../core/world';
import { cast, type Person } from '../directory/cast';
import { modalView } from './block-kit';
import { buttonsOf } from './reading';
import { addressee, signed, type SlackCredential } from './signing';
import { wireMessage } from './wire-message';
import type { SlackMessage, Workspace } from './workspace';

export interface InteractionOptions extends SendOptions<SlackCredential> {
  expiredTrigger?: boolean;
}

export interface SlackClick extends InteractionOptions {
  from: Person;
  /** Clicked as given, so a copy read before an update is a stale card. */
  message: SlackMessage;
  /** The label. A confirmation dialog is taken as confirmed. */
  button: string;
}

export interface SlackSubmission extends InteractionOptions {
  from: Person;
  /** Goes into the modal's first input. */
  text?: string;
}

const responseAction = z.discriminatedUnion('response_action', [
  z.object({ response_action: z.literal('errors'), errors: z.record(z.string(), z.string()) }),
  z.object({ response_action: z.enum(['update', 'push']), view: modalView }),
]);

/** Button clicks and modal submissions. */
export class Interactions {
  constructor(
    private readonly world: World,
    private readonly workspace: Workspace,
  ) {}

  async click(click: SlackClick): Promise<Delivery<InteractionOptions>> {
    const { channel, ts, thread, raw, buttons } = click.message;
    const pressed = (raw.blocks ?? [])
      .flatMap((block) => buttonsOf(block).map((button) => ({ block, button })))
      .find(({ button }) => button.text.text === click.button);
    if (!pressed) throw new Error(`No "${click.button}" button among [${buttons.join(', ')}].`);

    const { action_id, text, value, style } = pressed.button;
    const action = {
      type: 'button',
      block_id: pressed.block.block_id,
      action_id,
      text,
      value,
      style,
    };
    return this.send(click, (actionTs) => ({
      type: 'block_actions',
      container: {
        type: 'message',
        channel_id: channel,
        message_ts: ts,
        thread_ts: thread,
        is_ephemeral: !this.workspace.find(channel, ts),
      },
      channel: { id: channel, name: this.workspace.names[channel] },
      message: wireMessage({ ts, thread, user: cast.slack.botUserId, content: raw }, true),
      state: { values: {} },
      actions: [{ ...action, action_ts: actionTs }],
    }));
  }

  async submitModal(submission: SlackSubmission): Promise<Delivery<InteractionOptions>> {
    const { from, text } = submission;
    const modal = this.workspace.modal(from.slackId);
    if (!modal) throw new Error(`${from.name} has no modal open.`);

    const inputs = modal.raw.blocks.filter((block) => block.type === 'input');
    const values = inputs.map(({ block_id, element, optional, label }, index) => {
      const value = (index === 0 && text) || null;
      // Slack's client stops these before the app hears of them.
      if (!value && !optional) throw new Error(`"${label.text}" is required.`);
      if (value && value.length > (element.max_length ?? 3000)) {
        throw new Error(`"${label.text}" is too long.`);
      }
      return [block_id, { [element.action_id ?? 'auto']: { type: element.type, value } }];
    });
    const state = { values: Object.fromEntries(values) };
    const delivery = await this.send(submission, () => ({
      type: 'view_submission',
      view: { private_metadata: '', ...modal.raw, id: modal.id, state },
      response_urls: [],
    }));
    if (delivery.status !== 200) return delivery;

    const { data: action } = responseAction.safeParse(delivery.body);
    if (!action) this.workspace.closeModal(from.slackId);
    else if ('view' in action) this.workspace.showModal(from.slackId, action.view);
    else this.workspace.showModal(from.slackId, modal.raw, action.errors);
    return delivery;
  }

  private send(
    first: InteractionOptions & { from: Person },
    details: (actionTs: string) => object,
  ): Promise<Delivery<InteractionOptions>> {
    const { slackId } = first.from;
    const outsider = this.world.directory.isOutsider(first.from);
    const identify = ({ expiredTrigger }: InteractionOptions) => ({
      trigger: this.workspace.issueTrigger(slackId, expiredTrigger),
      actionTs: this.workspace.nextTs(),
    });
    const original = identify(first);

    const compose = (options: InteractionOptions) => {
      const { trigger, actionTs } = options.newId ? identify(options) : original;
      const { appId, workspaceId } = addressee(options.credential);
      const payload = JSON.stringify({
        api_app_id: appId,
        team: { id: workspaceId },
        user: { id: slackId, team_id: outsider ? cast.slack.otherWorkspaceId : workspaceId },
        trigger_id: trigger,
        is_enterprise_install: false,
        ...details(actionTs),
      });
      const request = {
        path: '/api/slack/interactions',
        headers: { 'content-type': 'application/x-www-form-urlencoded' },
        body: new URLSearchParams({ payload }).toString(),
      };
      return signed(request, options.credential);
    };
    return this.world.webhooks.send<InteractionOptions>(
      'webhook.slack.interaction',
      first,
      compose,
    );
  }
}
