import type { TeamsWebhookSettings } from '@rookery/schemas';
import { createHmac, timingSafeEqual } from 'node:crypto';
import {
  header,
  parsePayload,
  type Received,
  REPLAY_WINDOW_MS,
  type WebhookReceiver,
  WebhookRefusal,
  type WebhookRequest,
} from '../chat';
import { activitySchema, eventFields, messageBody, requireTenant } from './activity';

const SCHEME = 'HMAC ';

export function isOutgoingWebhook(request: WebhookRequest): boolean {
  return header(request, 'authorization').startsWith(SCHEME);
}

/**
 * Messages from a team's outgoing webhook. Whoever holds the secret can write any body, so these
 * never count as clicks, and their service URL is never called.
 */
export class TeamsOutgoingWebhookReceiver implements WebhookReceiver {
  constructor(private readonly settings: TeamsWebhookSettings) {}

  async receive(request: WebhookRequest): Promise<Received> {
    const refusal = new WebhookRefusal(401, 'The HMAC is missing, wrong or out of date.');
    if (!this.#isSigned(request)) throw refusal;
    const activity = parsePayload(activitySchema, request.body.toString());
    const at = Date.now();
    // The signature has no time of its own, but it covers the activity's.
    if (!(Math.abs(at - Date.parse(activity.timestamp ?? '')) <= REPLAY_WINDOW_MS)) throw refusal;
    requireTenant(activity, this.settings.MS_TENANT_ID);
    if (activity.type !== 'message') return {};

    const fields = eventFields(activity, at);
    fields.place.responseOnly = true;
    return { event: { type: 'mention', ...fields, body: messageBody(activity) } };
  }

  #isSigned(request: WebhookRequest): boolean {
    const given = Buffer.from(header(request, 'authorization').slice(SCHEME.length), 'base64');
    return this.settings.TEAMS_WEBHOOK_SECRETS.some((secret) => {
      const expected = createHmac('sha256', Buffer.from(secret, 'base64'))
        .update(request.body)
        .digest();
      return given.length === expected.length && timingSafeEqual(given, expected);
    });
  }
}
