import { HttpCode, Req, RequestMapping, RequestMethod, Res } from '@nestjs/common';
import {
  type AnswerOf,
  API_PREFIX,
  type InputOf,
  type Route,
  type RouteName,
  routes,
  type Routes,
} from '@rookery/schemas/api';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Readable } from 'node:stream';
import { type Admission, admissionOf } from './caller';
import { readInput } from './input';
import { Requires } from './marks';

/** What a handler is given: `params`, `query` and `body` as the table describes them, and these. */
export type Call<Name extends RouteName> = InputOf<Routes[Name]> &
  Admission & {
    /** The caller chose it, so it is unique only together with their address. */
    idempotencyKey?: string;
    reply: FastifyReply;
  };

/** A route whose response is a media type answers with the pieces of its text. */
export type Answer<Name extends RouteName> = Routes[Name]['response'] extends string
  ? AsyncIterable<string>
  : AnswerOf<Routes[Name]>;

type Handler<Name extends RouteName> = (call: Call<Name>) => Answer<Name> | Promise<Answer<Name>>;

/** Serves one route of the table. Put it on a method of a `@Controller()` that has no prefix. */
export function Endpoint<Name extends RouteName>(name: Name) {
  const route: Route = routes[name];
  return <Method extends Handler<Name>>(
    target: object,
    key: string,
    typed: TypedPropertyDescriptor<Method>,
  ): void => {
    const descriptor: PropertyDescriptor = typed;
    const handler = descriptor.value as (call: object) => unknown;
    descriptor.value = async function (request: FastifyRequest, reply: FastifyReply) {
      const call = { ...admissionOf(request), ...readInput(route, request), reply };
      return respond(route, await handler.call(this, call), reply);
    };
    Req()(target, key, 0);
    Res({ passthrough: true })(target, key, 1);
    const mapping = { path: API_PREFIX + route.path, method: RequestMethod[route.method] };
    for (const decorate of [RequestMapping(mapping), HttpCode(200), Requires(route.role)])
      decorate(target, key, descriptor);
  };
}

function respond({ response }: Route, answer: unknown, reply: FastifyReply): unknown {
  if (typeof response === 'string') {
    reply.type(`${response}; charset=utf-8`);
    return answer instanceof Readable
      ? answer
      : Readable.from(answer as AsyncIterable<string>, { objectMode: false });
  }
  if ((answer as { status?: unknown }).status === 'accepted') reply.status(202);
  return answer;
}
