import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { collectDefaultMetrics, register } from 'prom-client';
import type { Runtime, Service } from './runtime';

/** On a port of its own, which no Ingress exposes. It is also where a worker is probed. */
export async function serveMetrics(
  service: Service,
  { settings, logger }: Runtime,
): Promise<Server | undefined> {
  if (!settings.METRICS_PORT) return undefined;
  collectDefaultMetrics();

  async function answer(path: string | undefined): Promise<[status: number, body: string]> {
    if (path === '/metrics') return [200, `${await register.metrics()}\n${await service.scrape()}`];
    if (path === '/health/live') return [200, 'ok'];
    if (path === '/health/ready')
      return (await service.isReady()) ? [200, 'ok'] : [503, 'not ready'];
    return [404, 'There are /metrics, /health/live and /health/ready.'];
  }

  const server = createServer(({ url }, response) => {
    response.setHeader('content-type', register.contentType);
    answer(url?.split('?')[0]).then(
      ([status, body]) => response.writeHead(status).end(body),
      (err: unknown) => {
        logger.warn({ err }, 'A scrape failed');
        response.writeHead(500).end();
      },
    );
  });
  await once(server.listen(settings.METRICS_PORT, settings.HOST), 'listening');
  return server;
}
