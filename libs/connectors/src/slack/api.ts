import { LogLevel, webApi } from '@slack/bolt';
import type { SlackSettings } from '@rookery/schemas';
import { CALL_TIMEOUT_MS, ConnectorError, type FailureKind, unanswered } from '../errors';

const RETRY =
  /^(rate_?limited|service_unavailable|request_timeout|team_added_to_org|org_login_required)$/;
const UNCERTAIN = /^(fatal_error|internal_error)$/;
const REMEDIES: [RegExp, string][] = [
  [
    /^(invalid_auth|not_authed|token_(revoked|expired)|account_inactive)$/,
    'Check SLACK_BOT_TOKEN.',
  ],
  [/^missing_scope$/, 'Add the missing scope to the Slack app and reinstall it.'],
  [/^(not_in_channel|channel_not_found)$/, 'Check the channel id and invite the app to it.'],
  [/^is_archived$/, 'Unarchive the channel or choose another.'],
  [/^(no_such_subteam|plan_upgrade_required)$/, 'Check slackGroups in rookery.yaml.'],
  [/^(restricted_action|ekm_access_denied)/, 'A workspace admin must allow the app to post there.'],
];

export interface SlackIdentity {
  workspaceId: string;
  userId: string;
  botId: string;
  /** Absent if something on the way has dropped the header that lists them. */
  scopes?: string[];
}

/** The Web API with the SDK's retries off and its failures translated. */
export class SlackApi {
  readonly #client: webApi.WebClient;
  #identity: Promise<SlackIdentity> | undefined;

  constructor(
    settings: Pick<SlackSettings, 'SLACK_BOT_TOKEN' | 'SLACK_API_URL'>,
    timeout = CALL_TIMEOUT_MS,
  ) {
    this.#client = new webApi.WebClient(settings.SLACK_BOT_TOKEN, {
      slackApiUrl: `${settings.SLACK_API_URL}/`,
      retryConfig: { retries: 0 },
      rejectRateLimitedCalls: true,
      logLevel: LogLevel.ERROR,
      timeout,
    });
  }

  async call<T>(request: (client: webApi.WebClient) => Promise<T>): Promise<T> {
    try {
      return await request(this.#client);
    } catch (error) {
      throw translate(error);
    }
  }

  /** Whose token this is. Asked once; a failure is not remembered. */
  identity(): Promise<SlackIdentity> {
    this.#identity ??= this.call((client) => client.auth.test()).then(
      ({ team_id = '', user_id = '', bot_id = '', response_metadata }) => ({
        workspaceId: team_id,
        userId: user_id,
        botId: bot_id,
        scopes: response_metadata?.scopes,
      }),
      (error: unknown) => {
        this.#identity = undefined;
        throw error;
      },
    );
    return this.#identity;
  }
}

function translate(error: unknown): ConnectorError {
  if (error instanceof webApi.WebAPIRateLimitedError) {
    const retryAfterMs = error.retryAfter * 1000;
    return new ConnectorError('retry', 'Slack is limiting the rate of calls.', { retryAfterMs });
  }
  if (error instanceof webApi.WebAPIHTTPError) {
    const status = error.statusCode;
    const kind = status >= 500 || status === 408 ? 'uncertain' : 'operator';
    return new ConnectorError(kind, `Slack answered with HTTP ${status}.`, { status });
  }
  if (!(error instanceof webApi.WebAPIPlatformError)) {
    return unanswered('Slack', error instanceof webApi.WebAPIRequestError ? error.original : error);
  }
  const code = error.data.error;
  const remedy = REMEDIES.find(([codes]) => codes.test(code))?.[1];
  let kind: FailureKind = remedy ? 'operator' : 'permanent';
  if (RETRY.test(code)) kind = 'retry';
  if (UNCERTAIN.test(code)) kind = 'uncertain';
  return new ConnectorError(kind, `Slack answered ${code}. ${remedy ?? ''}`.trim(), { code });
}
