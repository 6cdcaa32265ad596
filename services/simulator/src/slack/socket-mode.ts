import type { FastifyInstance } from 'fastify';
import { randomUUID } from 'node:crypto';
import type { Socket } from 'node:net';
import WebSocket from 'ws';
import type { Call } from '../core/calls';
import type { Endpoint } from '../core/gateway';
import { bearerToken, isRecord, parseJsonOrKeep } from '../core/http';
import { Refusal } from '../core/refusal';
import type { World } from '../core/world';
import { cast } from '../directory/cast';
import { credentials } from '../environment';

interface Outcome {
  status: number;
  body?: unknown;
}

/** Slack's Socket Mode. A delivery's status is 200 if it was acknowledged, and 0 if not. */
export class SocketMode {
  readonly appToken = credentials.slack.appToken;
  /** The app's setting. While it is on, nothing goes to the Slack webhooks. */
  enabled = false;
  ackDeadlineMs = 15_000;
  /** How many have been made in all. */
  connections = 0;

  private readonly sockets = new WebSocket.Server({ noServer: true });
  private readonly tickets = new Set<string>();
  private readonly awaited = new Map<unknown, (outcome: Outcome) => void>();

  readonly endpoint: Endpoint = {
    operation: 'slack.apps.connections.open',
    method: 'POST',
    path: '/apps.connections.open',
    handle: (request) => {
      const token = bearerToken(request);
      if (token === credentials.slack.botToken) throw new Refusal(200, 'not_allowed_token_type');
      if (token !== this.appToken) throw new Refusal(200, token ? 'invalid_auth' : 'not_authed');
      const ticket = `/slack/link/?ticket=${randomUUID()}`;
      this.tickets.add(ticket);
      return {
        status: 200,
        body: { ok: true, url: this.world.url.replace('http', 'ws') + ticket },
      };
    },
  };

  constructor(
    private readonly world: World,
    server: FastifyInstance,
  ) {
    world.webhooks.carrier = (call) =>
      this.enabled && call.operation.startsWith('webhook.slack.') ? this.deliver(call) : undefined;
    server.server.on('upgrade', (request, stream, head) => {
      if (!request.url?.startsWith('/slack/')) return;
      if (!this.tickets.delete(request.url)) return void stream.destroy();
      this.sockets.handleUpgrade(request, stream as Socket, head, (socket) => this.greet(socket));
    });
    server.addHook('preClose', async () => this.cut());
  }

  /** Asks for a new connection, as Slack does every few hours. The old ones stay open. */
  refresh(): void {
    const notice = JSON.stringify({ type: 'disconnect', reason: 'refresh_requested' });
    for (const socket of this.sockets.clients) socket.send(notice);
  }

  /** Drops every connection without notice. */
  cut(): void {
    for (const socket of this.sockets.clients) socket.terminate();
  }

  private greet(socket: WebSocket): void {
    this.connections++;
    socket.on('error', () => socket.terminate());
    socket.on('message', (data) => {
      const ack = parseJsonOrKeep(String(data));
      if (isRecord(ack)) this.awaited.get(ack.envelope_id)?.({ status: 200, body: ack.payload });
    });
    const hello = {
      type: 'hello',
      num_connections: this.sockets.clients.size,
      connection_info: { app_id: cast.slack.appId },
    };
    socket.send(JSON.stringify(hello));
  }

  private async deliver({ operation, request: { headers, body } }: Call): Promise<Outcome> {
    const socket = [...this.sockets.clients].findLast((each) => each.readyState === WebSocket.OPEN);
    if (!socket) return { status: 0 };
    const envelope =
      operation === 'webhook.slack.event'
        ? {
            type: 'events_api',
            payload: body,
            accepts_response_payload: false,
            retry_attempt: Number(headers['x-slack-retry-num'] ?? 0),
          }
        : { type: 'interactive', payload: body.payload, accepts_response_payload: true };

    const id = randomUUID();
    const { promise, resolve } = Promise.withResolvers<Outcome>();
    const timer = setTimeout(resolve, this.ackDeadlineMs, { status: 0 }).unref();
    this.awaited.set(id, resolve);
    socket.send(JSON.stringify({ envelope_id: id, ...envelope }));
    return promise.finally(() => {
      clearTimeout(timer);
      this.awaited.delete(id);
    });
  }
}
