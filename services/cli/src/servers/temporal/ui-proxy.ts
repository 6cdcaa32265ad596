import { once } from 'node:events';
import { createServer, type IncomingMessage, request, type ServerResponse } from 'node:http';
import { json } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';

export interface UiProxy {
  url: string;
  stop(): Promise<void>;
}

/**
 * Stands before the development server's UI, and changes only its codec settings. That server has no
 * flag that makes the UI send cookies, and without one the codec server cannot know an admin.
 */
export async function startUiProxy(options: {
  port: number;
  uiUrl: string;
  codecUrl: string;
}): Promise<UiProxy> {
  const { port, uiUrl, codecUrl } = options;

  async function forward(incoming: IncomingMessage, outgoing: ServerResponse): Promise<void> {
    const { method, url: path = '/' } = incoming;
    const isSettings = /^\/api\/v1\/settings(\?|$)/.test(path);
    const headers = { ...incoming.headers, ...(isSettings && { 'accept-encoding': 'identity' }) };
    const call = request(uiUrl, { method, path, headers, agent: false });
    outgoing.once('close', () => call.destroy()); // The UI abandons its long polls.
    const [answered] = await Promise.all([once(call, 'response'), pipeline(incoming, call)]);
    const answer = answered[0] as IncomingMessage;
    const { statusCode = 502 } = answer;
    if (!isSettings || statusCode !== 200)
      return pipeline(answer, outgoing.writeHead(statusCode, answer.headers));

    const settings = (await json(answer)) as object;
    const body = JSON.stringify({
      ...settings,
      Codec: { Endpoint: codecUrl, IncludeCredentials: true },
    });
    const { 'content-length': length, 'transfer-encoding': framing, ...kept } = answer.headers;
    outgoing.writeHead(200, kept).end(body);
  }

  const server = createServer((incoming, outgoing) => {
    forward(incoming, outgoing).catch(() => outgoing.destroy());
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${port}`,
    async stop() {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
}
