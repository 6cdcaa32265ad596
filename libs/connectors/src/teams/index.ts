export { TeamsApi } from './api';
export { TeamsBotReceiver } from './bot-receiver';
export { isOutgoingWebhook, TeamsOutgoingWebhookReceiver } from './outgoing-webhook-receiver';
export { renderForTeams } from './render';
export { TeamsChat } from './teams-chat';
