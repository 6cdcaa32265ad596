import cookies from '@fastify/cookie';
import rateLimit from '@fastify/rate-limit';
import files from '@fastify/static';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import type { Runtime } from '@rookery/runtime';
import type { FastifyInstance } from 'fastify';
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { corsHeaders } from './codec/cors';

const BODY_LIMIT_BYTES = 1 << 20;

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
    reply.headers(HEADERS).headers(corsHeaders(request, settings.TEMPORAL_UI_URL));
    done();
  });
  fastify.addHook('onRoute', ({ method, url }) => logger.debug({ method, url }, 'Route added'));

  // None of these adds a route, so every route passes the guard.
  await fastify.register(cookies);
  await fastify.register(rateLimit, { global: false });
  await fastify.register(files, { root: join(import.meta.dirname, 'console'), serve: false });
  return adapter;
}
