import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import { WebhookRefusal } from '@rookery/connectors/chat';
import { ConnectorError } from '@rookery/connectors/errors';
import type { Runtime } from '@rookery/runtime';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { STATUS_CODES } from 'node:http';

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
    else if (context.route)
      this.runtime.logger.warn({ ...context, reason: detail }, 'A request was refused');

    void host
      .switchToHttp()
      .getResponse<FastifyReply>()
      .status(status)
      .type('application/problem+json')
      .send({
        title: STATUS_CODES[status],
        status,
        detail: this.runtime.redact(detail),
        requestId: request.id,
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
