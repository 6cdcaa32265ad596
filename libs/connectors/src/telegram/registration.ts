import type { Policy, TelegramSettings } from '@rookery/schemas';
import { TelegramApi } from './api';

const PATH = '/webhook/telegram';
const UPDATES = ['message', 'edited_message', 'callback_query'] as const;
const REMEDY = 'Run "rookery setup telegram --register".';

interface Webhook {
  url: string;
  allowed_updates: typeof UPDATES;
}

/** All that Telegram is told, but the secret. */
export function webhookFor(publicUrl: string): Webhook {
  return { url: publicUrl + PATH, allowed_updates: UPDATES };
}

/** Returns the bot's username. Harmless to repeat: updates that are waiting are kept. */
export async function registerWebhook(
  settings: TelegramSettings,
  webhook: Webhook,
): Promise<string> {
  const api = new TelegramApi(settings);
  const secret_token = settings.TELEGRAM_WEBHOOK_SECRET;
  await api.call((telegram) => telegram.setWebhook({ ...webhook, secret_token }));
  return api.username();
}

export async function probeTelegram(settings: TelegramSettings, policy: Policy): Promise<string> {
  const api = new TelegramApi(settings);
  const [bot, webhook] = await api.call((telegram) =>
    Promise.all([telegram.getMe(), telegram.getWebhookInfo()]),
  );
  const { url, allowed_updates = UPDATES, pending_update_count, last_error_message } = webhook;
  if (!url?.endsWith(PATH)) throw new Error(`The bot has no webhook at ${PATH}. ${REMEDY}`);
  const lacks = UPDATES.filter((kind) => !allowed_updates.includes(kind));
  if (lacks.length > 0) throw new Error(`Its webhook is sent no ${lacks.join(' or ')}. ${REMEDY}`);
  if (pending_update_count > 0 && last_error_message) {
    throw new Error(
      `Updates are waiting for ${url} (${pending_update_count}): "${last_error_message}". After a new secret or address, run "rookery setup telegram --register".`,
    );
  }
  if (!policy.accounts.some(({ telegram }) => telegram))
    throw new Error('Nobody may use it: list people with their Telegram ids under accounts.');
  const remark = bot.can_join_groups ? ' Anyone can still add it to a group.' : '';
  return `The token is good for @${bot.username}, whose updates go to ${url}.${remark}`;
}
