import type { ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyInstance, FastifyRequest, HTTPMethods } from 'fastify';
import type { ApiOperation, Call, CallLog, CallRequest } from './calls';
import type { Faults } from './faults';
import { decodeBody } from './http';
import { Refusal } from './refusal';
import type { State } from './state';

export interface Answer {
  status: number;
  body?: unknown;
  headers?: Record<string, string>;
  /** Sends the body itself, as a stream must. `body` is then only what the log shows. */
  write?(response: ServerResponse): void;
}

/** How one vendor words its errors. */
export interface Dialect {
  /** The vendor's usual code for a status, for faults that name none. */
  codeFor(status: number): string;
  /** The status of a fault that names only a code. */
  statusOfCodes: number;
  format(refusal: Refusal): unknown;
}

export interface Endpoint {
  operation: ApiOperation;
  method: HTTPMethods | HTTPMethods[];
  path: string;
  /** In bytes; 1 MiB by default. */
  bodyLimit?: number;
  /** Fields of the request that are too large to stay in the log once it is answered. */
  unlogged?: string[];
  handle(request: CallRequest): Answer | Promise<Answer>;
}

type Handler = Pick<Endpoint, 'operation' | 'handle'>;

const RESET = Symbol('reset the connection');

/** The one way into every simulated API: logs the call, applies faults and saves the effect. */
export class Gateway {
  constructor(
    private readonly server: FastifyInstance,
    private readonly state: State,
    private readonly log: CallLog,
    private readonly faults: Faults,
  ) {}

  serve(prefix: string, dialect: Dialect, endpoints: Endpoint[]): void {
    for (const endpoint of endpoints) {
      this.server.route({
        method: endpoint.method,
        url: prefix + endpoint.path,
        bodyLimit: endpoint.bodyLimit,
        handler: async (request, reply) => {
          const call = this.log.begin(
            endpoint.operation,
            describe(request),
            request.socket.remotePort,
          );
          const answer = await this.answer(call, endpoint, dialect);
          for (const field of endpoint.unlogged ?? []) call.request.body[field] = undefined;
          if (answer === RESET) {
            reply.hijack();
            if (!request.socket.destroyed) request.socket.resetAndDestroy();
            return;
          }
          call.status = answer.status;
          call.response = structuredClone(answer.body);
          if (answer.write) {
            reply.hijack();
            return answer.write(reply.raw.writeHead(answer.status, answer.headers));
          }
          return reply
            .status(answer.status)
            .headers(answer.headers ?? {})
            .send(answer.body);
        },
      });
    }
  }

  /** For a service that does not speak HTTP. Undefined means that the connection is to be cut. */
  async exchange(
    endpoint: Handler,
    dialect: Dialect,
    request: CallRequest,
    fromPort?: number,
  ): Promise<Answer | undefined> {
    const call = this.log.begin(endpoint.operation, request, fromPort);
    const answer = await this.answer(call, endpoint, dialect);
    if (answer === RESET) return undefined;
    call.status = answer.status;
    call.response = answer.body;
    return answer;
  }

  private async answer(
    call: Call,
    endpoint: Handler,
    dialect: Dialect,
  ): Promise<Answer | typeof RESET> {
    const takeEffect = async () => {
      const answer = await this.takeEffect(call, endpoint, dialect);
      call.outcome = { at: Date.now(), status: answer.status, body: answer.body };
      return answer;
    };
    const armed = this.faults.claim(call);
    if (!armed) return takeEffect();

    const { fault } = armed.rule;
    switch (fault.kind) {
      case 'error':
        return injectedError(dialect, fault);
      case 'rate-limit': {
        const headers = { 'retry-after': String(fault.retryAfterSeconds) };
        return { ...injectedError(dialect, { ...fault, status: 429 }), headers };
      }
      case 'delay':
        await sleep(fault.ms, undefined, { ref: false });
        return this.server.server.listening ? takeEffect() : RESET;
      case 'lost-answer':
        await takeEffect();
        return fault.status || fault.code ? injectedError(dialect, fault) : RESET;
      case 'hold': {
        const answer = fault.at === 'after' ? await takeEffect() : undefined;
        if ((await armed.hold(call)) === 'drop') return RESET;
        return answer ?? takeEffect();
      }
      case 'repeat':
        throw new Error(`Only webhooks can be repeated, and ${call.operation} is not one.`);
    }
  }

  private async takeEffect(call: Call, endpoint: Handler, dialect: Dialect): Promise<Answer> {
    try {
      return await endpoint.handle(call.request);
    } catch (error) {
      if (error instanceof Refusal) return { status: error.status, body: dialect.format(error) };
      throw error;
    } finally {
      this.state.save();
    }
  }
}

function injectedError(
  dialect: Dialect,
  fault: { status?: number; code?: string; retryAfterSeconds?: number },
): Answer {
  const status = fault.status ?? (fault.code ? dialect.statusOfCodes : 500);
  const code = fault.code ?? dialect.codeFor(status);
  const refusal = new Refusal(status, code, 'A simulated fault.', fault.retryAfterSeconds);
  return { status, body: dialect.format(refusal) };
}

function describe({ method, url, params, headers, body }: FastifyRequest): CallRequest {
  const { pathname, searchParams } = new URL(url, 'http://127.0.0.1');
  return {
    method,
    path: pathname,
    params: { ...(params as Record<string, string>) },
    query: Object.fromEntries(searchParams),
    headers,
    body: decodeBody(headers['content-type'], typeof body === 'string' ? body : ''),
    ...(Buffer.isBuffer(body) && { bytes: body }),
  };
}
