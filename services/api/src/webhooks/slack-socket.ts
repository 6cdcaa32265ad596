import { WebhookRefusal } from '@rookery/connectors/chat';
import { SlackSocket } from '@rookery/connectors/slack';
import { metrics, type Runtime } from '@rookery/runtime';
import type { Receivers } from './receivers';
import type { WebhooksService } from './webhooks.service';

const route = 'slack-socket';

/** In Socket Mode, sends Slack's envelopes down the path of its webhooks. */
export function listenToSlack(
  { settings: { slack }, logger }: Runtime,
  receivers: Receivers,
  webhooks: WebhooksService,
): SlackSocket | undefined {
  if (!slack?.SLACK_APP_TOKEN) return undefined;
  for (const status of ['2xx', '4xx', '5xx']) metrics.acknowledgement.zero({ route, status });

  async function take(type: string, payload: string): Promise<void> {
    const receiver = receivers.slackSocket.get(type);
    if (!receiver) return;
    const record = metrics.acknowledgement.startTimer({ route });
    try {
      await webhooks.take(receiver, { headers: {}, body: Buffer.from(payload) });
      record({ status: '2xx' });
    } catch (err) {
      const refused = err instanceof WebhookRefusal;
      record({ status: refused ? '4xx' : '5xx' });
      if (!refused) throw err;
      // Acknowledged all the same: silence would only bring it back.
      logger.warn({ err }, 'A Slack envelope was refused');
    }
  }
  const app = { apiUrl: slack.SLACK_API_URL, appToken: slack.SLACK_APP_TOKEN };
  return new SlackSocket(app, take, logger);
}
