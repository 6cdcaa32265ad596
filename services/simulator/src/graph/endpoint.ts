import type { CallRequest } from '../core/calls';
import type { Answer, Dialect, Endpoint } from '../core/gateway';
import { bearerToken } from '../core/http';
import { Refusal } from '../core/refusal';
import type { World } from '../core/world';
import type { Team } from '../directory/cast';
import type { Grant, Tokens } from '../entra/tokens';
import { credentials, prefixes } from '../environment';

export interface GraphEndpoint extends Omit<Endpoint, 'handle'> {
  handle(request: CallRequest, caller: Grant): Answer;
}

const CODES: Record<number, string> = {
  400: 'BadRequest',
  401: 'InvalidAuthenticationToken',
  403: 'Forbidden',
  404: 'NotFound',
  429: 'TooManyRequests',
  503: 'ServiceUnavailable',
};

const dialect: Dialect = {
  codeFor: (status) => CODES[status] ?? 'UnknownError',
  statusOfCodes: 400,
  format: ({ code, message }) => ({ error: { code, message } }),
};

export function serveGraph(world: World, tokens: Tokens, endpoints: GraphEndpoint[]): void {
  const authenticate = (request: CallRequest) => {
    const grant = tokens.check('access', bearerToken(request));
    if (typeof grant === 'string' || grant.resource !== 'graph') {
      const problem = typeof grant === 'string' ? grant : 'for another audience';
      throw new Refusal(401, 'InvalidAuthenticationToken', `The access token is ${problem}.`);
    }
    if (grant.clientId !== credentials.graph.id) {
      throw new Refusal(403, 'Authorization_RequestDenied', 'The app has no Graph permissions.');
    }
    return grant;
  };
  const guarded = endpoints.map((endpoint): Endpoint => ({
    ...endpoint,
    handle: (request) => endpoint.handle(request, authenticate(request)),
  }));
  world.gateway.serve(`${prefixes.graph}/v1.0`, dialect, guarded);
}

export function requireTeam({ directory }: World, { params }: CallRequest): Team {
  const team = directory.teams.find(({ groupId }) => groupId === params.team);
  if (team) return team;
  throw /^[\da-f-]{36}$/i.test(params.team ?? '')
    ? new Refusal(404, 'NotFound', `No team has the group id ${params.team}.`)
    : new Refusal(400, 'BadRequest', 'The team id must be a GUID.');
}
