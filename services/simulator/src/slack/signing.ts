import { createHmac } from 'node:crypto';
import { epochSeconds } from '../core/clock';
import type { WebhookRequest } from '../core/webhooks';
import { cast } from '../directory/cast';
import { credentials } from '../environment';

export type SlackCredential =
  | 'valid'
  | 'missing'
  | 'forged'
  | 'expired'
  | 'future'
  /** Meant for another Slack app, and signed with that app's secret. */
  | 'wrong-audience'
  /** The body changed after it was signed. */
  | 'tampered'
  /** Correctly signed, but from an installation in another workspace. */
  | 'other-workspace';

/** The app and the workspace that a payload names. */
export function addressee(credential?: SlackCredential): { appId: string; workspaceId: string } {
  const { appId, workspaceId, otherWorkspaceId } = cast.slack;
  return {
    appId: credential === 'wrong-audience' ? 'A0ANOTHERAPP' : appId,
    workspaceId: credential === 'other-workspace' ? otherWorkspaceId : workspaceId,
  };
}

const CLOCK_ERROR_SECONDS: Partial<Record<SlackCredential, number>> = {
  expired: -600,
  future: 600,
};

export function signed(
  request: WebhookRequest,
  credential: SlackCredential = 'valid',
): WebhookRequest {
  if (credential === 'missing') return request;
  const timestamp = epochSeconds() + (CLOCK_ERROR_SECONDS[credential] ?? 0);
  const knowsSecret = credential !== 'forged' && credential !== 'wrong-audience';
  const signature = createHmac('sha256', knowsSecret ? credentials.slack.signingSecret : credential)
    .update(`v0:${timestamp}:${request.body}`)
    .digest('hex');
  return {
    path: request.path,
    headers: {
      ...request.headers,
      'x-slack-request-timestamp': String(timestamp),
      'x-slack-signature': `v0=${signature}`,
    },
    body: credential === 'tampered' ? `${request.body} ` : request.body,
  };
}
