import type { CookieSerializeOptions } from '@fastify/cookie';
import type { Settings } from '@rookery/schemas';
import type { FastifyReply, FastifyRequest } from 'fastify';

/** A cookie that no script can read. Lax, because a sign-in returns from another site. */
export class Cookie {
  readonly #name: string;
  readonly #attributes: CookieSerializeOptions;

  constructor(
    name: string,
    private readonly lifeMs: number,
    { ROOKERY_PUBLIC_URL }: Pick<Settings, 'ROOKERY_PUBLIC_URL'>,
  ) {
    const secure = ROOKERY_PUBLIC_URL?.startsWith('https:') ?? false;
    // With this prefix, a sibling subdomain cannot plant one.
    this.#name = secure ? `__Host-${name}` : name;
    this.#attributes = { path: '/', httpOnly: true, sameSite: 'lax', secure };
  }

  read(request: FastifyRequest): string | undefined {
    return request.cookies[this.#name] || undefined;
  }

  set(reply: FastifyReply, value: string): void {
    reply.setCookie(this.#name, value, { ...this.#attributes, maxAge: this.lifeMs / 1000 });
  }

  clear(reply: FastifyReply): void {
    reply.clearCookie(this.#name, this.#attributes);
  }
}
