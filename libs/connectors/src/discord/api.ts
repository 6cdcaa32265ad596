import type * as Sdk from '@discordjs/rest';
import type { DiscordSettings } from '@rookery/schemas';
import { CALL_TIMEOUT_MS, ConnectorError, kindOfStatus, unanswered } from '../errors';

export const CODES = {
  unknownChannel: '10003',
  archived: '50083',
  hasThread: '160004',
} as const;

const REMEDIES: Record<number, string> = {
  401: 'Check DISCORD_BOT_TOKEN.',
  403: 'Give the bot the permissions that "rookery setup discord" lists, in this channel too.',
};

type Method = 'get' | 'post' | 'patch';

/** The REST API with the SDK's retries off and its failures translated. The SDK loads on first use. */
export class DiscordApi {
  #rest: Promise<Sdk.REST> | undefined;
  #botId: string | undefined;

  /** @param waitsOutLimits for a caller that Temporal does not retry */
  constructor(
    readonly settings: DiscordSettings,
    private readonly waitsOutLimits = false,
  ) {}

  async rest(): Promise<Sdk.REST> {
    this.#rest ??= import('@discordjs/rest').then(
      ({ REST }) =>
        new REST({
          api: this.settings.DISCORD_API_URL,
          retries: 0,
          rejectOnRateLimit: () => !this.waitsOutLimits,
          timeout: CALL_TIMEOUT_MS,
          makeRequest: fetch as Sdk.RESTOptions['makeRequest'],
        }),
    );
    // Each time, since the SDK forgets its token after a 401.
    return (await this.#rest).setToken(this.settings.DISCORD_BOT_TOKEN);
  }

  async call<T>(method: Method, route: Sdk.RouteLike, fields?: object): Promise<T> {
    const rest = await this.rest();
    const request =
      method === 'get'
        ? { query: new URLSearchParams(fields as Record<string, string>) }
        : { body: fields };
    // The SDK's own timeout leaves out the time in its queue.
    const signal = this.waitsOutLimits ? undefined : AbortSignal.timeout(CALL_TIMEOUT_MS);
    try {
      return (await rest[method](route, { ...request, signal })) as T;
    } catch (error) {
      throw translate(error, await import('@discordjs/rest'));
    }
  }

  async botId(): Promise<string> {
    return (this.#botId ??= (await this.call<{ id: string }>('get', '/users/@me')).id);
  }
}

export function hasCode(error: unknown, code: string): boolean {
  return error instanceof ConnectorError && error.details.code === code;
}

function translate(error: unknown, sdk: typeof Sdk): ConnectorError {
  if (error instanceof sdk.RateLimitError) {
    const retryAfterMs = Math.ceil(error.retryAfter) || undefined;
    return new ConnectorError('retry', 'Discord is limiting the rate of calls.', { retryAfterMs });
  }
  if (error instanceof sdk.HTTPError) {
    const { status } = error;
    return new ConnectorError('uncertain', `Discord answered with HTTP ${status}.`, { status });
  }
  if (!(error instanceof sdk.DiscordAPIError)) return unanswered('Discord', error);
  const { status, code } = error;
  // After "Invalid Form Body", the further lines name the fields.
  const reason = error.message.split('\n').filter(Boolean).join(': ');
  const message = `Discord answered "${reason}" (${code || status}). ${REMEDIES[status] ?? ''}`;
  return new ConnectorError(kindOfStatus(status), message.trim(), { status, code: String(code) });
}
