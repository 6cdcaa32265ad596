import type { TeamsBotSettings } from '@rookery/schemas';
import { ConnectorClient, TeamsConnectorClient } from 'botframework-connector';
import { Entra } from '../entra';
import { CALL_TIMEOUT_MS, ConnectorError, kindOfStatus, retryAfterMs, unanswered } from '../errors';

const BOT_SCOPE = 'https://api.botframework.com/.default';

type Credentials = ConstructorParameters<typeof ConnectorClient>[0];
type CallOptions = { abortSignal: AbortSignal };

interface RestError {
  statusCode?: number;
  code?: string;
  response?: { headers?: { get(name: string): string | undefined } };
}

/** The Bot Framework connector with the SDK's retries off and its failures translated. */
export class TeamsApi {
  readonly #entra: Entra;

  constructor(readonly settings: TeamsBotSettings) {
    this.#entra = new Entra({
      loginUrl: settings.BOT_LOGIN_URL,
      tenantId: settings.MS_TENANT_ID,
      clientId: settings.BOT_ID,
      clientSecret: settings.BOT_PASSWORD,
      settingNames: 'BOT_ID and BOT_PASSWORD',
    });
  }

  /** Signs in, and calls nothing. */
  async verify(): Promise<void> {
    await this.#entra.appToken(BOT_SCOPE);
  }

  conversations<T>(
    serviceUrl: string | undefined,
    request: (api: ConnectorClient['conversations'], options: CallOptions) => Promise<T>,
  ): Promise<T> {
    return this.#call(ConnectorClient, serviceUrl, (client, options) =>
      request(client.conversations, options),
    );
  }

  teams<T>(
    serviceUrl: string | undefined,
    request: (api: TeamsConnectorClient['teams'], options: CallOptions) => Promise<T>,
  ): Promise<T> {
    return this.#call(TeamsConnectorClient, serviceUrl, (client, options) =>
      request(client.teams, options),
    );
  }

  #call<C extends object, T>(
    Client: new (credentials: Credentials, options: { baseUri: string }) => C,
    serviceUrl: string | undefined,
    request: (client: C, options: CallOptions) => Promise<T>,
  ): Promise<T> {
    return this.#entra.withAppToken(BOT_SCOPE, async (token) => {
      const client = new Client(bearer(token), {
        baseUri: serviceUrl ?? this.settings.TEAMS_SERVICE_URL,
      });
      switchOffRetries(client);
      try {
        return await request(client, { abortSignal: AbortSignal.timeout(CALL_TIMEOUT_MS) });
      } catch (error) {
        throw translate(error);
      }
    });
  }
}

function bearer(token: string): Credentials {
  return {
    async signRequest(request) {
      request.headers.set('Authorization', `Bearer ${token}`);
      return request;
    },
  };
}

/** The SDK sends a failed POST four times, and no option stops it: only its private pipeline does. */
function switchOffRetries(client: object): void {
  type Private = { client: { pipeline: { removePolicy(policy: { name: string }): unknown[] } } };
  const removed = (client as Private).client.pipeline.removePolicy({ name: 'defaultRetryPolicy' });
  if (removed.length === 0) throw new Error("botframework-connector's retry policy has moved.");
}

function translate(error: unknown): ConnectorError {
  const { statusCode: status, code, response } = error as RestError;
  if (status === undefined || status < 400) return unanswered('Teams', error);
  const notInstalled = code === 'ConversationNotFound';
  const kind = notInstalled ? 'operator' : kindOfStatus(status);
  const remedy = kind === 'operator' ? ' Check that the bot is installed in that team.' : '';
  return new ConnectorError(
    kind,
    `Teams answered ${code ?? 'with an error'} (${status}).${remedy}`,
    {
      status,
      code,
      retryAfterMs: retryAfterMs(response?.headers?.get('retry-after')),
    },
  );
}
