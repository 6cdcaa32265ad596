export { SlackApi } from './api';
export { SlackEventsReceiver } from './events-receiver';
export { SlackInteractionsReceiver } from './interactions-receiver';
export { SlackSocket, socketUrl } from './socket';
export { SlackChat } from './slack-chat';
