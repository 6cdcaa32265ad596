import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { FastifyInstance, FastifyRequest, onRequestAsyncHookHandler } from 'fastify';
import { isLoopback, parseJsonOrKeep } from '../core/http';
import type { Controls } from './controls';
import { action, type Outcome } from './protocol';

const FILES = [
  { path: '/', file: 'index.html', type: 'text/html' },
  { path: '/main.js', file: 'main.js', type: 'text/javascript' },
  { path: '/main.css', file: 'main.css', type: 'text/css' },
];

const HEADERS = {
  'content-security-policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; " +
    "img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
  'cache-control': 'no-store',
};

export function servePlayground(server: FastifyInstance, controls: Controls, folder: string): void {
  for (const { path, file, type } of FILES) {
    server.get(path, { onRequest: guard(hasLocalHost) }, async (_, reply) =>
      reply.type(`${type}; charset=utf-8`).send(await readFile(join(folder, file))),
    );
  }

  const onRequest = guard((request) => hasLocalHost(request) && isSameOrigin(request));
  server.get('/playground/state', { onRequest }, () => controls.snapshot());
  server.post('/playground/actions', { onRequest }, async (request, reply): Promise<Outcome> => {
    try {
      return await controls.perform(action.parse(parseJsonOrKeep(String(request.body))));
    } catch (error) {
      reply.status(400);
      return { problem: error instanceof Error ? error.message : String(error) };
    }
  });
}

function guard(allows: (request: FastifyRequest) => boolean): onRequestAsyncHookHandler {
  return async (request, reply) => {
    reply.headers(HEADERS);
    if (!allows(request)) return reply.status(403).send({ problem: 'Open the playground itself.' });
  };
}

/** Stops a site that has pointed its own name at 127.0.0.1. */
function hasLocalHost({ headers }: FastifyRequest): boolean {
  return isLoopback(`http://${headers.host}`);
}

/** These routes act as anyone, approvers included, so no other page may call them. */
function isSameOrigin({ headers }: FastifyRequest): boolean {
  const own = `http://${headers.host}`;
  const site = headers['sec-fetch-site'] ?? 'none';
  return (headers.origin ?? own) === own && (site === 'same-origin' || site === 'none');
}
