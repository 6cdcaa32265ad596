import type { CallRequest } from '../core/calls';
import type { Dialect } from '../core/gateway';
import { Refusal } from '../core/refusal';
import { cast } from '../directory/cast';
import { credentials } from '../environment';

export const dialect: Dialect = {
  codeFor: (status) => (status >= 429 ? 'temporarily_unavailable' : 'invalid_request'),
  statusOfCodes: 400,
  format: ({ code, message }) => ({
    error: code,
    error_description: message,
    error_codes: /^AADSTS(\d+)/.exec(message)?.slice(1).map(Number) ?? [],
  }),
};

export function refusal(error: string, number: number, text: string): Refusal {
  return new Refusal(error === 'invalid_client' ? 401 : 400, error, `AADSTS${number}: ${text}`);
}

/** Both apps are single-tenant, so any other tenant has never heard of them. */
export function requireApp({ params }: CallRequest, id: unknown): { id: string; secret: string } {
  const app = [credentials.bot, credentials.graph].find((candidate) => candidate.id === id);
  if (app && params.tenant === cast.tenantId) return app;
  throw refusal('unauthorized_client', 700016, 'This directory has no such application.');
}
