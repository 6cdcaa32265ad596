import cookies from '@fastify/cookie';
import rateLimit from '@fastify/rate-limit';
import files from '@fastify/static';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { logContext, metrics, type Runtime } from '@rookery/runtime';
import type { FastifyInstance } from 'fastify';
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { corsHeaders } from './codec/cors';

const BODY_LIMIT_BYTES = 1 << 20;

const WEBHOOK_ROUTES = [
  '/api/messages',
  '/api/slack/events',
  '/api/slack/interactions',
  '/api/github/events',
  '/webhook/telegram',
];

const HEADERS = {
  'cache-control': 'no-store',
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
  'cross-origin-opener-policy': 'same-origin',
  'content-security-policy': [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self' data:",
    "font-src 'self'",
    "connect-src 'self'",
    "form-action 'self'",
    "base-uri 'none'",
    "frame-ancestors 'none'",
  ].join('; '),
};

export async function createHttpAdapter({ settings, logger }: Runtime): Promise<FastifyAdapter> {
  const adapter = new FastifyAdapter({
    bodyLimit: BODY_LIMIT_BYTES,
    requestTimeout: 20_000,
    genReqId: () => randomUUID(),
    trustProxy: settings.ROOKERY_TRUSTED_PROXIES ?? false,
    // Room for a team's name, percent-encoded.
    routerOptions: { maxParamLength: 1000 },
  });
  const fastify = adapter.getInstance<FastifyInstance>();
  // Signatures cover the raw bytes, and nothing is parsed before it is verified.
  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) =>
    done(null, body),
  );
  fastify.addHook('onRequest', (request, reply, done) => {
    reply
      .header('x-request-id', request.id)
      .headers(HEADERS)
      .headers(corsHeaders(request, settings.TEMPORAL_UI_URL));
    done();
  });
  // Not onRequest: reading the body would lose the context.
  fastify.addHook('preHandler', ({ id }, _reply, done) => logContext.run({ requestId: id }, done));
  fastify.addHook('onResponse', ({ routeOptions: { url: route } }, reply, done) => {
    if (route && WEBHOOK_ROUTES.includes(route)) {
      metrics.acknowledgement.observe(
        { route, status: `${Math.floor(reply.statusCode / 100)}xx` },
        reply.elapsedTime / 1000,
      );
    }
    done();
  });
  // An alert on a rate needs its series to begin at zero.
  for (const route of WEBHOOK_ROUTES)
    for (const status of ['2xx', '4xx', '5xx']) metrics.acknowledgement.zero({ route, status });
  fastify.addHook('onRoute', ({ method, url }) => logger.debug({ method, url }, 'Route added'));

  // None of these adds a route, so every route passes the guard.
  await fastify.register(cookies);
  await fastify.register(rateLimit, { global: false });
  await fastify.register(files, { root: join(import.meta.dirname, 'console'), serve: false });
  return adapter;
}
