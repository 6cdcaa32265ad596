import { Controller, Get, NotFoundException, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Public } from '../rest';

/** A mistyped call must get a 404, and not a page. */
const SERVER_PATH = /^\/(api|assets|auth|codec|health|webhook)(\/|$)/;
/** Vite puts a hash of its content in each name. */
const HASHED_FILE = /^\/assets\/\w[\w.-]*$/;
const PLAIN_FILE = /^\/[\w-]+\.\w+$/;

/** The console's files hold no data. It asks who the caller is once it runs. */
@Public({ limited: false })
@Controller()
export class ConsoleController {
  @Get('*')
  async file(@Req() { url }: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const [path = ''] = url.split('?');
    if (HASHED_FILE.test(path)) return reply.sendFile(path, { maxAge: '1y', immutable: true });
    if (SERVER_PATH.test(path)) throw new NotFoundException('There is no such route.');
    return reply.sendFile(PLAIN_FILE.test(path) ? path : 'index.html', { maxAge: 0 });
  }
}
