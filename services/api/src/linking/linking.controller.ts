import { Controller, Get, Header, Inject, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Public } from '../rest';
import { LinkingService, SIGN_IN_SECONDS } from './linking.service';

const COOKIE = 'rookery_sign_in';

@Public()
@Controller('auth/microsoft')
export class LinkingController {
  constructor(@Inject(LinkingService) private readonly linking: LinkingService) {}

  @Get()
  async begin(@Res() reply: FastifyReply): Promise<void> {
    const { url, ticket, secure } = await this.linking.begin();
    const attributes = `Max-Age=${SIGN_IN_SECONDS}; HttpOnly; SameSite=Lax${secure ? '; Secure' : ''}`;
    await reply.header('set-cookie', `${COOKIE}=${ticket}; ${attributes}`).redirect(url.href, 302);
  }

  @Get('callback')
  @Header('content-type', 'text/plain; charset=utf-8')
  async finish(@Req() { url, headers }: FastifyRequest): Promise<string> {
    const ticket = new RegExp(`(?:^|; *)${COOKIE}=([\\w-]+)`).exec(headers.cookie ?? '')?.[1];
    const email = await this.linking.finish(new URLSearchParams(url.split('?')[1]), ticket);
    return `${email} is linked. Rookery can now add guests to the teams that this account owns.\nIf a request was waiting for this, press Retry on its card.\n`;
  }
}
