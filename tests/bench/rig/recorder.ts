import type { Simulator } from '@rookery/simulator';
import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';

export interface Webhook {
  path: string;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

/**
 * Keeps the webhooks that the simulator sends during `play`, so that making and signing them is
 * not timed. Their signatures are good for five minutes.
 */
export async function record(
  { simulator, apiUrl }: { simulator: Simulator; apiUrl: string },
  play: () => Promise<void>,
): Promise<Webhook[]> {
  const webhooks: Webhook[] = [];
  const server = createServer(async (request, response) => {
    const { host, connection, ...headers } = request.headers;
    webhooks.push({ path: request.url!, headers, body: await buffer(request) });
    response.end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  simulator.connect({ apiUrl: `http://127.0.0.1:${(server.address() as AddressInfo).port}` });
  try {
    await play();
    return webhooks;
  } finally {
    simulator.connect({ apiUrl });
    server.close();
  }
}
