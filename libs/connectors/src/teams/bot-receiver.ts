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
  messageBody,
  requireTenant,
  type TeamsActivity,
} from './activity';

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
    if (activity.conversation.conversationType !== 'channel') return {};

    const fields = eventFields(activity, Date.now());
    fields.place.serviceUrl = serviceUrl;
    const input = cardInput(activity);
    if (input) {
      const response = activity.type === 'invoke' ? CLICK_RECEIVED : undefined;
      return { event: { type: 'click', ...fields, ...input }, response };
    }

    const botId = activity.recipient?.id;
    const body = { ...messageBody(activity), botId };
    const fromPerson = !activity.from.id.startsWith('28:');
    const mentionsBot = body.mentions?.some(({ id }) => id === botId);
    const isReply = fields.place.thread !== activity.id;
    if (activity.type !== 'message' || !fromPerson || !(mentionsBot || isReply)) return {};
    return { event: { type: 'mention', ...fields, body, overheard: !mentionsBot || undefined } };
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
