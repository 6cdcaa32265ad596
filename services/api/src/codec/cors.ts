import type { FastifyRequest } from 'fastify';
import { isOriginOf } from '../access/sessions';

/** The Temporal UI may call the codec server. No other site may read any answer. */
export function corsHeaders(
  { routeOptions, headers: { origin } }: FastifyRequest,
  temporalUiUrl: string | undefined,
): Record<string, string | undefined> {
  if (!routeOptions.url?.startsWith('/codec/') || !isOriginOf(origin, temporalUiUrl)) return {};
  return {
    'access-control-allow-origin': origin,
    'access-control-allow-credentials': 'true',
    'access-control-allow-methods': 'POST',
    'access-control-allow-headers': 'content-type, x-namespace',
    'access-control-max-age': '600',
    vary: 'origin',
  };
}
