import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import { WebhookRefusal } from '@rookery/connectors/chat';
import { ConnectorError } from '@rookery/connectors/errors';
import type { Runtime } from '@rookery/runtime';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { STATUS_CODES } from 'node:http';
import { InvalidInput, TooManyRequests } from './rest/problems';

const ROUTINE = /^(\/api\/v1\/|\/codec\/|\/?\*)/;

/** The one place where an error becomes a response (RFC 9457). Internals go to the log alone. */
@Catch()
export class ErrorFilter implements ExceptionFilter {
  constructor(private readonly runtime: Pick<Runtime, 'logger' | 'redact'>) {}

  catch(error: unknown, host: ArgumentsHost): void {
    const request = host.switchToHttp().getRequest<FastifyRequest>();
    const { status, detail } = explain(error);
    // The route and not the URL, whose query may hold an authorization code.
    const context = { requestId: request.id, route: request.routeOptions.url, status };
    if (status >= 500) this.runtime.logger.error({ ...context, err: error }, 'A request failed');
    else if (context.route) {
      // A refused webhook points to a wrong setting. A person's refused call is routine.
      const level = ROUTINE.test(context.route) ? 'info' : 'warn';
      this.runtime.logger[level]({ ...context, reason: detail }, 'A request was refused');
    }

    const reply = host.switchToHttp().getResponse<FastifyReply>();
    if (error instanceof TooManyRequests) reply.header('retry-after', error.retryAfterSeconds);
    void reply
      .status(status)
      .type('application/problem+json')
      .send({
        title: STATUS_CODES[status],
        status,
        detail: this.runtime.redact(detail),
        requestId: request.id,
        errors: error instanceof InvalidInput ? error.errors : undefined,
      });
  }
}

function explain(error: unknown): { status: number; detail: string } {
  if (error instanceof WebhookRefusal) return { status: error.status, detail: error.message };
  if (error instanceof HttpException) return { status: error.getStatus(), detail: error.message };
  if (error instanceof ConnectorError) return { status: 503, detail: error.message };
  // Fastify's own refusals, such as a body over the limit.
  const { statusCode = 500, message = '' } = error as { statusCode?: number; message?: string };
  return statusCode < 500
    ? { status: statusCode, detail: message }
    : { status: 500, detail: 'See the log.' };
}
