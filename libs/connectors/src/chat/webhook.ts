import type { ChannelActivity, ChannelMove, InboxEvent } from '@rookery/schemas';
import type { ZodType } from 'zod';

export interface WebhookRequest {
  headers: Record<string, string | string[] | undefined>;
  /** The bytes as they arrived: signatures cover these, not the parsed form. */
  body: Buffer;
}

export interface Received {
  /** Absent when there is nothing to act on. */
  event?: InboxEvent;
  /** What happened in a public channel, unless Rookery said it or was addressed. Never to be stored as it is. */
  activity?: ChannelActivity;
  move?: ChannelMove;
  /** The body to answer with, once the event is stored. */
  response?: object;
}

/** Verifies a delivery and translates it. Throws `WebhookRefusal`, or `ConnectorError` when it cannot tell. */
export interface WebhookReceiver {
  receive(request: WebhookRequest): Promise<Received>;
}

export class WebhookRefusal extends Error {
  override readonly name = 'WebhookRefusal';

  constructor(
    readonly status: 400 | 401 | 403,
    message: string,
  ) {
    super(message);
  }
}

export const REPLAY_WINDOW_MS = 5 * 60_000;

export function header({ headers }: WebhookRequest, name: string): string {
  const value = headers[name];
  return typeof value === 'string' ? value : '';
}

export function parsePayload<T>(schema: ZodType<T>, json: string): T {
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch {
    throw new WebhookRefusal(400, 'The payload is not JSON.');
  }
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const field = result.error.issues[0]?.path.join('.') || 'its top level';
  throw new WebhookRefusal(400, `The payload is malformed at ${field}.`);
}
