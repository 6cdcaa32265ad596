import type { WebhookReceiver } from '@rookery/connectors/chat';
import { GitHubReceiver } from '@rookery/connectors/github';
import {
  SlackApi,
  SlackChat,
  SlackEventsReceiver,
  SlackInteractionsReceiver,
} from '@rookery/connectors/slack';
import { TeamsBotReceiver, TeamsOutgoingWebhookReceiver } from '@rookery/connectors/teams';
import type { Runtime } from '@rookery/runtime';

/** Slack gives a webhook three seconds, so a call made on its path gets less. */
const SLACK_TIMEOUT_MS = 2000;

/** One receiver for each webhook that has credentials. */
export class Receivers {
  readonly slackEvents?: WebhookReceiver;
  readonly slackInteractions?: WebhookReceiver;
  /** By the type of Socket Mode envelope. These check no signature: no route may use them. */
  readonly slackSocket = new Map<string, WebhookReceiver>();
  readonly teamsBot?: WebhookReceiver;
  readonly teamsOutgoingWebhook?: WebhookReceiver;
  readonly github?: WebhookReceiver;

  constructor({ settings: { slack, teamsBot, teamsWebhook, github }, policy, logger }: Runtime) {
    if (slack) {
      const api = new SlackApi(slack, SLACK_TIMEOUT_MS);
      const chat = new SlackChat(api, policy.timezone);
      const secret = slack.SLACK_APP_TOKEN ? undefined : slack.SLACK_SIGNING_SECRET;
      const events = new SlackEventsReceiver(api, secret);
      const interactions = new SlackInteractionsReceiver(api, chat, secret);
      this.slackEvents = events;
      this.slackInteractions = interactions;
      this.slackSocket
        .set('events_api', { receive: ({ body }) => events.translate(body.toString()) })
        .set('interactive', { receive: ({ body }) => interactions.translate(body.toString()) });
      // Asked now, so that the first event does not wait for it and a bad token shows at once.
      api
        .identity()
        .catch((err: unknown) => logger.warn({ err }, 'Slack did not confirm the bot token'));
    }
    if (github?.GITHUB_WEBHOOK_SECRET)
      this.github = new GitHubReceiver(github.GITHUB_WEBHOOK_SECRET);
    if (teamsBot) this.teamsBot = new TeamsBotReceiver(teamsBot);
    if (teamsWebhook) this.teamsOutgoingWebhook = new TeamsOutgoingWebhookReceiver(teamsWebhook);
  }
}
