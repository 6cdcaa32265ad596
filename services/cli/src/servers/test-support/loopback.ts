import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterThisTest } from './scratch';

export async function serveOnLoopback(
  listener?: RequestListener,
  port = 0,
): Promise<{ port: number; origin: string }> {
  const server = createServer(listener).listen(port, '127.0.0.1');
  await once(server, 'listening');
  afterThisTest(() => server.close().closeAllConnections());
  const address = server.address() as AddressInfo;
  return { port: address.port, origin: `http://127.0.0.1:${address.port}` };
}
