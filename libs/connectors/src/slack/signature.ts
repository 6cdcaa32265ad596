import { isValidSlackRequest } from '@slack/bolt';
import { header, REPLAY_WINDOW_MS, WebhookRefusal, type WebhookRequest } from '../chat';

export function verifySlackSignature(
  request: WebhookRequest,
  signingSecret: string | undefined,
  now: number,
): void {
  if (!signingSecret)
    throw new WebhookRefusal(401, 'This webhook is off: Slack is in Socket Mode.');
  const timestamp = Number(header(request, 'x-slack-request-timestamp'));
  // Bolt refuses a timestamp in the past, but not one in the future.
  const valid =
    Math.abs(now - timestamp * 1000) <= REPLAY_WINDOW_MS &&
    isValidSlackRequest({
      signingSecret,
      body: request.body.toString(),
      headers: {
        'x-slack-signature': header(request, 'x-slack-signature'),
        'x-slack-request-timestamp': timestamp,
      },
      nowMilliseconds: now,
    });
  if (!valid)
    throw new WebhookRefusal(401, 'The Slack signature is missing, wrong or out of date.');
}

export function requireWorkspace(sentFor: string | undefined, ours: string): void {
  if (sentFor !== ours)
    throw new WebhookRefusal(403, 'This event is from another Slack workspace.');
}
