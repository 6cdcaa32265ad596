import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { PING } from './wire';

const LARGEST_REQUEST_BYTES = 32 * 2 ** 20;
const MAX_CONNECTIONS = 16;
const PING_EVERY_MS = 15_000;

/**
 * Stands where a program expects Anthropic's API. It has no key and passes nothing on: it takes the
 * one request that Rookery is waiting for, and holds it until Rookery has a reply.
 */
export class Gateway {
  readonly ticket = `rookery-${randomUUID()}`;
  readonly #server = createServer((request, response) => {
    this.#receive(request, response).catch(() => refuse(response, 400, 'That is not JSON.'));
  });
  #take: ((body: unknown) => boolean) | undefined;
  #held: ServerResponse | undefined;

  static async open(): Promise<Gateway> {
    const gateway = new Gateway();
    gateway.#server.maxConnections = MAX_CONNECTIONS;
    await once(gateway.#server.listen(0, '127.0.0.1'), 'listening');
    return gateway;
  }

  /** `host:port` */
  get address(): string {
    return `127.0.0.1:${(this.#server.address() as AddressInfo).port}`;
  }

  /** Whether a request is still waiting for its reply. */
  get isHolding(): boolean {
    return this.#held !== undefined && !this.#held.destroyed;
  }

  /** Waits for a request that `read` makes something of. Every other is refused. */
  next<T>(read: (body: unknown) => T | undefined): Promise<T> {
    return new Promise((resolve) => {
      this.#take = (body) => {
        const found = read(body);
        if (found !== undefined) resolve(found);
        return found !== undefined;
      };
    });
  }

  reply(stream: string): void {
    this.#held?.end(stream);
    this.#held = undefined;
  }

  close(): void {
    this.#server.close();
    this.#server.closeAllConnections();
  }

  async #receive(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { method, url = '', headers } = request;
    // The API takes a key in either header, and its clients differ.
    if (headers['x-api-key'] !== this.ticket && headers.authorization !== `Bearer ${this.ticket}`)
      return refuse(response, 401, 'Wrong ticket.');
    if (method !== 'POST' || url.split('?')[0] !== '/v1/messages')
      return refuse(response, 404, 'Only POST /v1/messages is served.');
    if (!(Number(headers['content-length']) <= LARGEST_REQUEST_BYTES))
      return refuse(response, 413, 'A request must give its length, and be at most 32 MB.');

    const body = await json(request);
    if (!this.#take?.(body)) return refuse(response, 400, "This is not the agent's next turn.");
    this.#take = undefined;
    this.#held = response;
    response.writeHead(200, { 'content-type': 'text/event-stream', connection: 'close' });
    response.write(PING);
    const pings = setInterval(() => response.writableEnded || response.write(PING), PING_EVERY_MS);
    response.on('close', () => clearInterval(pings));
  }
}

function refuse(response: ServerResponse, status: number, reason: string): void {
  const error = { type: 'invalid_request_error', message: `Refused by Rookery: ${reason}` };
  response
    .writeHead(status, { 'content-type': 'application/json', connection: 'close' })
    .end(JSON.stringify({ type: 'error', error }));
}
