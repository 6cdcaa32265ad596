import { randomBytes, randomUUID } from 'node:crypto';
import { escapeMarkup } from '../core/markup';
import { splitTypedText } from '../core/typed-text';
import type { Delivery, SendOptions, WebhookRequest } from '../core/webhooks';
import type { World } from '../core/world';
import { cast, type Person } from '../directory/cast';
import { addressee, signed, type SlackCredential } from './signing';
import type { Workspace } from './workspace';

export interface EventOptions extends SendOptions<SlackCredential> {
  /** An app that subscribes to both gets each mention as both. `app_mention` by default. */
  as?: 'app_mention' | 'message';
}

export interface SlackMention extends EventOptions {
  from: Person;
  channel: string;
  /** What the person types after the mention, or all of it if it holds `@Rookery`. */
  text: string;
  thread?: string;
  /** Leaves the bot out, so the message arrives only as `message`. */
  unaddressed?: boolean;
}

const CHANNEL_TYPES = {
  public: 'channel',
  shared: 'channel',
  private: 'group',
  im: 'im',
  mpim: 'mpim',
};

/** The Events API. */
export class Events {
  constructor(
    private readonly world: World,
    private readonly workspace: Workspace,
  ) {}

  async mention(mention: SlackMention): Promise<Delivery<EventOptions> & { ts: string }> {
    const { from, channel } = mention;
    const text = this.asSlackSendsIt(mention);
    const usual = mention.unaddressed ? 'message' : 'app_mention';
    const { ts, thread } = this.workspace.post({
      channel,
      thread: mention.thread,
      user: from.slackId,
      content: { text },
    });
    // Rookery will answer in its thread, even after a restart.
    this.world.state.flush();
    const outsider = this.world.directory.isOutsider(from);
    const clientMessageId = randomUUID();
    const delivery = await this.deliver(
      { ...mention, as: mention.as ?? usual },
      outsider,
      (ours) => {
        const home = outsider ? cast.slack.otherWorkspaceId : ours;
        return {
          user: from.slackId,
          team: home,
          ...(outsider && { user_team: home, source_team: home }),
          text,
          ts,
          thread_ts: thread,
          client_msg_id: clientMessageId,
        };
      },
    );
    return { ...delivery, ts };
  }

  /** A `message` event of any subtype. */
  message(channel: string, event: Record<string, unknown>): Promise<Delivery<EventOptions>> {
    return this.deliver({ channel, as: 'message' }, false, () => event);
  }

  async verifyUrl(
    options: SendOptions<SlackCredential> = {},
  ): Promise<Delivery<SendOptions<SlackCredential>> & { challenge: string }> {
    const challenge = randomBytes(24).toString('hex');
    const delivery = await this.world.webhooks.send('webhook.slack.event', options, (attempt) =>
      signed(eventRequest({ type: 'url_verification', challenge }), attempt.credential),
    );
    return { ...delivery, challenge };
  }

  asSlackSendsIt({ text: typed, unaddressed }: Pick<SlackMention, 'text' | 'unaddressed'>): string {
    const bot = { name: String(cast.botName), slackId: String(cast.slack.botUserId) };
    const pieces = splitTypedText(typed, bot, this.world.directory.accounts, unaddressed).map(
      (piece) => {
        if (piece.kind === 'mention') return `<@${piece.target.slackId}>`;
        const text = escapeMarkup(piece.text);
        return { text, url: `<${text}>`, email: `<mailto:${text}|${text}>` }[piece.kind];
      },
    );
    return pieces.join('');
  }

  private deliver(
    first: EventOptions & { channel: string },
    fromOutsider: boolean,
    eventIn: (workspaceId: string) => Record<string, unknown>,
  ): Promise<Delivery<EventOptions>> {
    const { channel } = first;
    const kind = this.workspace.kindOf(channel) ?? 'public';
    const firstId = eventId();
    const compose = ({ as = first.as, credential, newId }: EventOptions, repeat: number) => {
      const { appId, workspaceId } = addressee(credential);
      const event = eventIn(workspaceId);
      const request = eventRequest({
        type: 'event_callback',
        team_id: workspaceId,
        api_app_id: appId,
        event_id: newId || as !== first.as ? eventId() : firstId,
        event_time: Math.floor(Number(event.ts)),
        is_ext_shared_channel: fromOutsider || kind === 'shared',
        authorizations: [{ team_id: workspaceId, user_id: cast.slack.botUserId, is_bot: true }],
        event: {
          ...event,
          type: as,
          ...(as === 'message' && { channel_type: CHANNEL_TYPES[kind] }),
          channel,
          event_ts: event.ts,
        },
      });
      if (repeat > 0 && !newId) {
        request.headers['x-slack-retry-num'] = String(Math.min(repeat, 3));
        request.headers['x-slack-retry-reason'] = 'http_timeout';
      }
      return signed(request, credential);
    };
    return this.world.webhooks.send<EventOptions>('webhook.slack.event', first, compose);
  }
}

const eventId = () => `Ev${randomBytes(6).toString('hex').toUpperCase()}`;

function eventRequest(payload: object): WebhookRequest {
  const headers = { 'content-type': 'application/json' };
  return { path: '/api/slack/events', headers, body: JSON.stringify(payload) };
}
