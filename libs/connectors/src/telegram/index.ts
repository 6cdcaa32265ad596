export { TelegramApi } from './api';
export { TelegramReceiver } from './receiver';
export { probeTelegram, registerWebhook, webhookFor } from './registration';
export { TelegramChat } from './telegram-chat';
