import {
  type CanActivate,
  type ExecutionContext,
  ForbiddenException,
  Inject,
  Injectable,
  UnauthorizedException,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { reaches, sessionRole, tokenRole } from '@rookery/rules';
import type { Runtime } from '@rookery/runtime';
import type { Store } from '@rookery/store';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { type Admission, admit } from '../rest/caller';
import { ACCESS, type Mark, type RoleMark } from '../rest/marks';
import { RUNTIME, STORE } from '../tokens';
import { Leavers } from './leavers';
import { RateLimits } from './rate-limits';
import { csrfTokenOf, Sessions } from './sessions';

/** Stands before every route. One that names no role, and is not marked public, is closed. */
@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    @Inject(Reflector) private readonly reflector: Reflector,
    @Inject(RUNTIME) private readonly runtime: Runtime,
    @Inject(STORE) private readonly store: Store,
    @Inject(Sessions) private readonly sessions: Sessions,
    @Inject(Leavers) private readonly leavers: Leavers,
    @Inject(RateLimits) private readonly limits: RateLimits,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const targets = [context.getHandler(), context.getClass()];
    const mark = this.reflector.getAllAndOverride<Mark | undefined>(ACCESS, targets);
    if (!mark) throw new ForbiddenException('This route does not say who may call it.');
    const http = context.switchToHttp();
    const request = http.getRequest<FastifyRequest>();
    if (!mark.role) {
      if (mark.limited) await this.limits.countStranger(request);
      return true;
    }

    const admission = await this.#identify(request, http.getResponse(), mark);
    admit(request, admission);
    await this.limits.countCaller(request);
    const { role } = admission.caller;
    if (!reaches(role, mark.role))
      throw new ForbiddenException(`This needs the role ${mark.role}, and you have ${role}.`);
    return true;
  }

  async #identify(
    request: FastifyRequest,
    reply: FastifyReply,
    mark: RoleMark,
  ): Promise<Admission> {
    // With a header, the cookie is never tried: a revoked token must not work by accident.
    const { authorization } = request.headers;
    const byCookie = authorization === undefined;
    const secret = byCookie
      ? this.sessions.cookie.read(request)
      : /^Bearer +(\S+)$/i.exec(authorization)?.[1];
    if (!secret) {
      await this.limits.countStranger(request);
      throw unauthorized(reply, 'Sign in, or send an API token as "Authorization: Bearer".');
    }

    const found = await this.limits.attempt(request, secret, () =>
      this.store.credentials.use(secret),
    );
    if (byCookie && (!found || found.role)) {
      this.sessions.cookie.clear(reply);
      throw unauthorized(reply, 'Your session has ended. Sign in again.');
    }
    if (!found) throw unauthorized(reply, 'This token is unknown, expired or revoked.');
    if (byCookie) this.sessions.refuseForgery(request, secret, mark);

    const { id, holder, role: granted } = found;
    const { policy } = this.runtime;
    const role = granted ? tokenRole(holder, granted, policy) : sessionRole(holder, policy);
    if (!role) throw new ForbiddenException(`rookery.yaml gives ${holder.email} no role.`);
    if (await this.leavers.hasLeft(holder))
      throw new ForbiddenException(`The directory has closed the account of ${holder.email}.`);
    const csrfToken = byCookie ? csrfTokenOf(secret) : null;
    return {
      caller: { ...holder, role },
      credential: { id, kind: granted ? 'token' : 'session', csrfToken },
    };
  }
}

function unauthorized(reply: FastifyReply, detail: string): UnauthorizedException {
  reply.header('www-authenticate', 'Bearer');
  return new UnauthorizedException(detail);
}
