import type { TelegramSettings } from '@rookery/schemas';
import type * as Sdk from 'grammy';
import { CALL_TIMEOUT_MS, ConnectorError, type FailureKind, unanswered } from '../errors';

export type Methods = Sdk.RawApi;

/** Telegram has no error codes, so these are made from its wording. The first match wins. */
const REFUSALS: [RegExp, code: string, FailureKind, remedy?: string][] = [
  [/^(Unauthorized|Not Found)/, 'bad_token', 'operator', 'Check TELEGRAM_BOT_TOKEN.'],
  [/message is not modified/, 'not_modified', 'permanent'],
  [/message to edit not found/, 'message_not_found', 'permanent'],
  [/(user|member) not found|(PARTICIPANT|USER)_ID_INVALID/, 'not_a_member', 'permanent'],
  [/initiate|blocked/, 'not_started', 'permanent', 'They must open the bot, and press Start.'],
  // Said of a person whom the bot has never met, too.
  [/chat not found/, 'no_chat', 'permanent', 'Check the id. A person must first press Start.'],
  [/rights|ADMIN_REQUIRED/, 'no_rights', 'operator', 'Make the bot an admin of the group.'],
];

class Migrated extends ConnectorError {
  constructor(readonly to: number) {
    super('permanent', 'The Telegram group has become a supergroup.', { code: 'migrated' });
  }
}

/** The Bot API with its failures translated. The SDK, which never retries, loads on first use. */
export class TelegramApi {
  /** A token begins with it. */
  readonly botId: number;
  #client: Sdk.Api | undefined;
  #username: string | undefined;

  constructor(private readonly settings: TelegramSettings) {
    this.botId = Number.parseInt(settings.TELEGRAM_BOT_TOKEN, 10);
  }

  async call<T>(request: (methods: Methods) => Promise<T>): Promise<T> {
    const sdk = await import('grammy');
    this.#client ??= new sdk.Api(this.settings.TELEGRAM_BOT_TOKEN, {
      apiRoot: this.settings.TELEGRAM_API_URL,
      timeoutSeconds: CALL_TIMEOUT_MS / 1000,
    });
    try {
      return await request(this.#client.raw);
    } catch (error) {
      if (error instanceof sdk.GrammyError) throw translate(error);
      // Only the cause's code is kept: its message has the URL, and so the token.
      throw error instanceof sdk.HttpError ? unanswered('Telegram', error.error) : error;
    }
  }

  /** Follows a group that has become a supergroup. */
  inChat<T>(chat: string, request: (methods: Methods, chat_id: number) => Promise<T>): Promise<T> {
    return this.call((methods) => request(methods, Number(chat))).catch((error: unknown) => {
      if (!(error instanceof Migrated)) throw error;
      return this.call((methods) => request(methods, error.to));
    });
  }

  async username(): Promise<string> {
    return (this.#username ??= (await this.call((methods) => methods.getMe())).username);
  }
}

/** Handles one of the codes above, and no other failure. */
export function ignoring(code: string): (error: unknown) => undefined {
  return (error) => {
    if (error instanceof ConnectorError && error.details.code === code) return undefined;
    throw error;
  };
}

function translate({ error_code: status, description, parameters }: Sdk.GrammyError): Error {
  if (parameters.migrate_to_chat_id) return new Migrated(parameters.migrate_to_chat_id);
  if (status === 429) {
    const retryAfterMs = parameters.retry_after && parameters.retry_after * 1000;
    return new ConnectorError('retry', 'Telegram is limiting the rate of calls.', { retryAfterMs });
  }
  const [, code, kind = status >= 500 ? 'uncertain' : 'permanent', remedy = ''] =
    REFUSALS.find(([wording]) => wording.test(description)) ?? [];
  const message = `Telegram answered "${description}". ${remedy}`.trim();
  return new ConnectorError(kind, message, { status, code });
}
