import type { TeamsBotSettings } from '@rookery/schemas';
import { type Activity, ConfigurationBotFrameworkAuthentication } from 'botbuilder';
import {
  AuthenticationConstants,
  PasswordServiceClientCredentialFactory,
} from 'botframework-connector';
import { decodeJwt } from 'jose';
import {
  header,
  parsePayload,
  type Received,
  type WebhookReceiver,
  WebhookRefusal,
  type WebhookRequest,
} from '../chat';
import { ConnectorError } from '../errors';
import {
  activitySchema,
  cardInput,
  eventFields,
  isBot,
  messageBody,
  requireTenant,
  type TeamsActivity,
} from './activity';
import { readChannelActivity } from './channel-activity';

const ISSUER = AuthenticationConstants.ToBotFromChannelTokenIssuer;

const CLICK_RECEIVED = {
  statusCode: 200,
  type: 'application/vnd.microsoft.activity.message',
  value: 'Received. The card will show what comes of it.',
};

/** Activities from the Bot Framework, under its JWT. */
export class TeamsBotReceiver implements WebhookReceiver {
  readonly #authentication: ConfigurationBotFrameworkAuthentication;

  constructor(private readonly settings: TeamsBotSettings) {
    this.#authentication = new ConfigurationBotFrameworkAuthentication(
      {
        ToBotFromChannelOpenIdMetadataUrl: settings.BOT_OPENID_METADATA_URL,
        ToBotFromChannelTokenIssuer: ISSUER,
      },
      new PasswordServiceClientCredentialFactory(settings.BOT_ID, settings.BOT_PASSWORD),
    );
  }

  async receive(request: WebhookRequest): Promise<Received> {
    const authorization = header(request, 'authorization');
    // botbuilder would also admit Emulator and skill tokens, without checking the service URL.
    if (claimedIssuer(authorization) !== ISSUER) throw refusal();
    const activity = parsePayload(activitySchema, request.body.toString());
    const serviceUrl = await this.#authenticate(activity, authorization);
    requireTenant(activity, this.settings.MS_TENANT_ID);
    const { conversationType } = activity.conversation;
    if (conversationType !== 'channel' && conversationType !== 'personal') return {};

    const fields = eventFields(activity, Date.now());
    fields.place.serviceUrl = serviceUrl;
    const input = cardInput(activity);
    if (input) {
      const response = activity.type === 'invoke' ? CLICK_RECEIVED : undefined;
      return { event: { type: 'click', ...fields, ...input }, response };
    }

    // In a one-to-one chat, Rookery hears its own buttons and nothing else.
    if (conversationType !== 'channel') return {};

    const botId = activity.recipient?.id ?? `28:${this.settings.BOT_ID}`;
    const heard = { activity: readChannelActivity(activity, fields.place, botId) };
    const body = { ...messageBody(activity), botId };
    const fromPerson = !isBot(activity.from.id);
    const mentionsBot = body.mentions?.some(({ id }) => id === botId);
    const isReply = fields.place.thread !== activity.id;
    if (activity.type !== 'message' || !fromPerson || !(mentionsBot || isReply)) return heard;
    const overheard = !mentionsBot || undefined;
    return { ...heard, event: { type: 'mention', ...fields, body, overheard } };
  }

  /** Returns the service URL that the token vouches for. The bot's own token will be sent there. */
  async #authenticate(
    { channelId, serviceUrl }: TeamsActivity,
    authorization: string,
  ): Promise<string> {
    if (channelId !== 'msteams' || !serviceUrl) throw refusal();
    try {
      await this.#authentication.authenticateRequest(
        { channelId, serviceUrl } as Activity,
        authorization,
      );
      return serviceUrl;
    } catch (error) {
      const { name, statusCode } = error as { name?: string; statusCode?: number };
      if (name !== 'FetchError' && statusCode !== 500) throw refusal();
      throw new ConnectorError('retry', "The Bot Framework's signing keys could not be fetched.");
    }
  }
}

function claimedIssuer(authorization: string): string | undefined {
  try {
    return decodeJwt(authorization.replace(/^Bearer /, '')).iss;
  } catch {
    return undefined;
  }
}

function refusal(): WebhookRefusal {
  return new WebhookRefusal(401, 'The Bot Framework token is missing, wrong or out of date.');
}
