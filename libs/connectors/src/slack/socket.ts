import type { Logger } from '@rookery/runtime';
import { isLoopbackHost } from '@rookery/schemas';
import { setTimeout as sleep } from 'node:timers/promises';
import WebSocket from 'ws';
import { z } from 'zod';
import { parsePayload } from '../chat';
import { CALL_TIMEOUT_MS, ConnectorError, isConnectorError } from '../errors';
import { SlackApi } from './api';

const PING_MS = 15_000;
/** Slack gives ten seconds' notice at most, and may go on using the connection for that long. */
const RETIRE_MS = 15_000;
/** A connection that ends sooner counts as a failure, so that the next try waits longer. */
const SETTLED_MS = 10_000;
const LONGEST_PAUSE_MS = 30_000;

const frameSchema = z.object({
  type: z.string(),
  envelope_id: z.string().optional(),
  payload: z.unknown().optional(),
});

/** Resolves when the envelope may be acknowledged. If it rejects, Slack hears nothing. */
type Take = (type: string, payload: string) => Promise<void>;

/** A one-time address. Asking for one changes nothing. */
export async function socketUrl(apiUrl: string, appToken: string): Promise<string> {
  const api = new SlackApi({ SLACK_API_URL: apiUrl, SLACK_BOT_TOKEN: appToken });
  const { url = '' } = await api
    .call((slack) => slack.apps.connections.open({}))
    .catch((error: unknown) => {
      if (!isConnectorError(error, 'operator', 'permanent')) throw error;
      throw new ConnectorError(
        'operator',
        `Slack refused a socket (${error.details.code ?? error.details.status}). Check that SLACK_APP_TOKEN has connections:write, and that the app is in Socket Mode.`,
      );
    });
  const { protocol, hostname = '' } = URL.parse(url) ?? {};
  if (protocol === 'wss:' || (protocol === 'ws:' && isLoopbackHost(hostname))) return url;
  throw new ConnectorError('operator', 'Slack named no wss:// address. Check SLACK_API_URL.');
}

/**
 * Socket Mode, connected until it is stopped. The SDK's client is not used: it ends the process,
 * by an unhandled rejection, if the network is still down when it reconnects.
 */
export class SlackSocket {
  readonly #stopping = new AbortController();
  readonly #sockets = new Set<WebSocket>();
  readonly #inHand = new Set<Promise<void>>();

  constructor(
    private readonly app: { apiUrl: string; appToken: string },
    private readonly take: Take,
    private readonly logger: Pick<Logger, 'info' | 'warn'>,
  ) {
    void this.#stayConnected();
  }

  get isConnected(): boolean {
    return [...this.#sockets].some(({ readyState }) => readyState === WebSocket.OPEN);
  }

  /** Acknowledges what is in hand. Slack sends any later event again, to another connection. */
  async stop(): Promise<void> {
    this.#stopping.abort();
    await Promise.all(this.#inHand);
    for (const socket of this.#sockets) {
      socket.close();
      // Slack does not end the TCP connection after the closing handshake.
      setTimeout(() => socket.terminate(), 1000).unref();
    }
  }

  async #stayConnected(): Promise<void> {
    const { signal } = this.#stopping;
    for (let failures = 0; !signal.aborted; failures++) {
      let pauseMs = 0;
      try {
        const url = await socketUrl(this.app.apiUrl, this.app.appToken);
        const since = Date.now();
        if (!signal.aborted) await this.#listen(url);
        if (Date.now() - since > SETTLED_MS) failures = 0;
      } catch (err) {
        this.logger.warn({ err }, 'Slack opened no socket');
        if (err instanceof ConnectorError) pauseMs = err.details.retryAfterMs ?? 0;
      }
      const backOffMs = Math.min(LONGEST_PAUSE_MS, 250 * (2 ** failures - 1));
      await sleep(Math.max(pauseMs, backOffMs), undefined, { signal }).catch(() => undefined);
    }
  }

  /** Resolves when another connection is needed. */
  #listen(url: string): Promise<void> {
    const { promise: spent, resolve: replace } = Promise.withResolvers<undefined>();
    const socket = new WebSocket(url, { handshakeTimeout: CALL_TIMEOUT_MS });
    this.#sockets.add(socket);

    // A path that silently drops packets would otherwise look like a quiet workspace.
    let answered = true;
    const heartbeat = setInterval(() => {
      if (!answered) return socket.terminate();
      answered = false;
      if (socket.readyState === WebSocket.OPEN) socket.ping();
    }, PING_MS);
    socket.on('pong', () => (answered = true));

    socket.on('error', (err) => this.logger.warn({ err }, "Slack's socket failed"));
    socket.on('close', () => {
      clearInterval(heartbeat);
      this.#sockets.delete(socket);
      replace(undefined);
    });
    socket.on('message', (data) => {
      if (this.#stopping.signal.aborted) return;
      const work = this.#read(socket, String(data), () => replace(undefined))
        .catch((err: unknown) => this.logger.warn({ err }, 'A Slack envelope was not acknowledged'))
        .finally(() => this.#inHand.delete(work));
      this.#inHand.add(work);
    });
    return spent;
  }

  async #read(socket: WebSocket, text: string, replace: () => void): Promise<void> {
    const { type, envelope_id, payload } = parsePayload(frameSchema, text);
    if (type === 'hello') this.logger.info("Connected to Slack's socket");
    if (type === 'disconnect') {
      setTimeout(() => socket.terminate(), RETIRE_MS).unref();
      replace();
    }
    if (!envelope_id) return;
    await this.take(type, JSON.stringify(payload ?? null));
    socket.send(JSON.stringify({ envelope_id }));
  }
}
