import { once } from 'node:events';
import * as http from 'node:http';
import * as net from 'node:net';
import { pipeline, type Duplex } from 'node:stream';
import { parseAuthority, Refusal, type AllowList, type Destination } from './allow-list';

/** The proxy runs in the worker, whose file descriptors a command must not use up. */
const MAX_CONNECTIONS = 256;
const HOP_HEADERS = ['connection', 'keep-alive', 'proxy-authorization', 'proxy-connection'];

/** A sandbox's only way out. It listens on Unix sockets, so nothing else can use it. */
export class FilteringProxy {
  private readonly servers: net.Server[] = [];
  private readonly clients = new Set<Duplex>();

  constructor(private readonly allowList: AllowList) {}

  /** Serves as an HTTP proxy: plain requests, and CONNECT for everything else. */
  async serveHttp(socketPath: string): Promise<void> {
    const server = http.createServer({ requestTimeout: 0 }, (request, response) => {
      this.relay(request, response).catch((error: unknown) => answerFailure(response, error));
    });
    server.on('connect', (request: http.IncomingMessage, client: Duplex, head: Buffer) => {
      this.tunnel(request.url ?? '', client, head).catch((error: unknown) => {
        const { status, text } = explain(error);
        const statusLine = `HTTP/1.1 ${status} ${http.STATUS_CODES[status]}`;
        client.resume().end(`${statusLine}\r\nConnection: close\r\n\r\n${text}`);
      });
    });
    await this.listen(server, socketPath);
  }

  /** Passes every connection on to one destination. */
  async forward(socketPath: string, destination: Destination): Promise<void> {
    const server = net.createServer({ allowHalfOpen: true }, (client) => {
      this.dial(destination, client).then(
        (upstream) => splice(client, upstream),
        () => client.destroy(),
      );
    });
    await this.listen(server, socketPath);
  }

  close(): void {
    for (const server of this.servers) server.close();
    for (const client of this.clients) client.destroy();
  }

  private async listen(server: net.Server, socketPath: string): Promise<void> {
    server.maxConnections = MAX_CONNECTIONS;
    server.on('connection', (client) => {
      this.clients.add(client);
      client.on('error', () => client.destroy()).on('close', () => this.clients.delete(client));
    });
    this.servers.push(server);
    await once(server.listen(socketPath), 'listening');
  }

  private async tunnel(authority: string, client: Duplex, head: Buffer): Promise<void> {
    const upstream = await this.dial(destinationOf(authority, 443), client);
    client.write('HTTP/1.1 200 Connection Established\r\n\r\n');
    upstream.write(head);
    splice(client, upstream);
  }

  private async relay(request: http.IncomingMessage, response: http.ServerResponse): Promise<void> {
    const url = URL.parse(request.url ?? '');
    if (url?.protocol !== 'http:') throw new Refusal('Ask for an http:// URL, or use CONNECT.');
    const upstream = await this.dial(destinationOf(url.host, 80), response);

    const outgoing = http.request({
      createConnection: () => upstream,
      method: request.method,
      path: url.pathname + url.search,
      // The client's own Host header could name another site on the same server.
      headers: { ...withoutHopHeaders(request.headers), host: url.host },
    });
    outgoing.on('error', (error) => answerFailure(response, error));
    request.pipe(outgoing);

    const [answer] = (await once(outgoing, 'response')) as [http.IncomingMessage];
    response.writeHead(answer.statusCode ?? 502, withoutHopHeaders(answer.headers));
    pipeline(answer, response, () => upstream.destroy());
  }

  /** The connection lasts no longer than `client`. */
  private async dial(
    destination: Destination,
    client: Duplex | http.ServerResponse,
  ): Promise<net.Socket> {
    const addresses = await this.allowList.addressesFor(destination);
    if (client.destroyed) throw new Error('The client has gone.');
    const upstream = net.connect({
      // Node hands only names to `lookup`, and this one keeps it from resolving anything itself.
      host: 'vetted.invalid',
      port: destination.port,
      lookup: (_host, _options, answer) => process.nextTick(answer, null, addresses),
      autoSelectFamily: true,
      allowHalfOpen: true,
    });
    client.once('close', () => upstream.destroy());
    await once(upstream, 'connect');
    return upstream;
  }
}

function destinationOf(authority: string, defaultPort: number): Destination {
  const parsed = parseAuthority(authority);
  if (!parsed) throw new Refusal('That is not a host and port.');
  return { host: parsed.host, port: parsed.port ?? defaultPort };
}

function splice(client: Duplex, upstream: Duplex): void {
  upstream.on('error', () => client.destroy());
  client.pipe(upstream).pipe(client);
}

function withoutHopHeaders(headers: http.IncomingHttpHeaders): http.IncomingHttpHeaders {
  return Object.fromEntries(
    Object.entries(headers).filter(([name]) => !HOP_HEADERS.includes(name)),
  );
}

function answerFailure(response: http.ServerResponse, error: unknown): void {
  if (response.writableEnded) return;
  const { status, text } = explain(error);
  if (response.headersSent) response.destroy();
  else response.writeHead(status, { 'content-type': 'text/plain' }).end(text);
}

function explain(error: unknown): { status: number; text: string } {
  return error instanceof Refusal
    ? { status: 403, text: `Refused by Rookery's sandbox: ${error.message}\n` }
    : { status: 502, text: "Rookery's sandbox could not reach that host.\n" };
}
