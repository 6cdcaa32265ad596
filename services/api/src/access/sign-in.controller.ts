import { Controller, Get, Inject, Req, Res } from '@nestjs/common';
import type { Store } from '@rookery/store';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Public } from '../rest';
import { STORE } from '../tokens';
import { localPath } from './local-path';
import { type Failure, OidcSignIn } from './oidc-sign-in';
import { RateLimits } from './rate-limits';
import { Sessions } from './sessions';

@Public()
@Controller('auth')
export class SignInController {
  constructor(
    @Inject(STORE) private readonly store: Store,
    @Inject(Sessions) private readonly sessions: Sessions,
    @Inject(RateLimits) private readonly limits: RateLimits,
    @Inject(OidcSignIn) private readonly oidc: OidcSignIn,
  ) {}

  @Get('methods')
  methods(): { oidc: boolean } {
    return { oidc: this.oidc.isOn };
  }

  @Get('link')
  async link(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    // A link checker must not use it up.
    if (request.method === 'HEAD') return reply.send();
    const query = queryOf(request);
    const code = query.get('code') ?? '';
    const holder = await this.limits.attempt(request, code, () =>
      this.store.credentials.redeemLink(code),
    );
    if (!holder) return turnAway(reply, 'expired');
    if (!(await this.sessions.open(holder, 'link', reply))) return turnAway(reply, 'denied');
    return reply.redirect(localPath(query.get('next')), 303);
  }

  @Get('login')
  async login(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const url = await this.oidc.begin(localPath(queryOf(request).get('next')), reply);
    return url ? reply.redirect(url.href, 303) : turnAway(reply, 'failed');
  }

  @Get('callback')
  async callback(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const result = await this.oidc.finish(queryOf(request), request, reply);
    if (typeof result === 'string') return turnAway(reply, result);
    if (!(await this.sessions.open(result.holder, 'oidc', reply))) return turnAway(reply, 'denied');
    return reply.redirect(result.next, 303);
  }
}

const queryOf = ({ url }: FastifyRequest): URLSearchParams =>
  new URLSearchParams(/\?(.*)/.exec(url)?.[1]);

async function turnAway(reply: FastifyReply, failure: Failure): Promise<void> {
  await reply.redirect(`/?signIn=${failure}`, 303);
}
