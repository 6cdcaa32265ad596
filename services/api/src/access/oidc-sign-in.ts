import { Inject, Injectable } from '@nestjs/common';
import { type IdentityProvider, identityProvider, type OidcProof } from '@rookery/connectors/oidc';
import type { Runtime } from '@rookery/runtime';
import type { Holder } from '@rookery/schemas';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { RUNTIME } from '../tokens';
import { Cookie } from './cookies';

export type Failure = 'expired' | 'denied' | 'failed';

interface Ticket extends OidcProof {
  next: string;
  expiresAt: number;
}

const LIFE_MS = 600_000;
const PURPOSE = 'console-sign-in';

/** The round trip to the identity provider. A sealed cookie ties it to one browser, on any replica. */
@Injectable()
export class OidcSignIn {
  readonly #provider: IdentityProvider | undefined;
  readonly #cookie: Cookie;

  constructor(@Inject(RUNTIME) private readonly runtime: Runtime) {
    const { settings } = runtime;
    const base = settings.ROOKERY_PUBLIC_URL;
    this.#provider = base ? identityProvider(settings, `${base}/auth/callback`) : undefined;
    this.#cookie = new Cookie('rookery_login', LIFE_MS, settings);
  }

  get isOn(): boolean {
    return this.#provider !== undefined;
  }

  /** Where to send the browser, unless the provider is off or out of reach. */
  async begin(next: string, reply: FastifyReply): Promise<URL | undefined> {
    const begun = await this.#provider?.begin().catch((err: unknown) => this.#report(err));
    if (!begun) return undefined;
    const ticket: Ticket = { ...begun.proof, next, expiresAt: Date.now() + LIFE_MS };
    this.#cookie.set(reply, this.runtime.keyring.sealJson(ticket, PURPOSE).toString('base64url'));
    return begun.url;
  }

  async finish(
    query: URLSearchParams,
    request: FastifyRequest,
    reply: FastifyReply,
  ): Promise<{ holder: Holder; next: string } | Failure> {
    const ticket = this.#open(this.#cookie.read(request));
    if (!ticket || query.get('state') !== ticket.state) return 'expired';
    this.#cookie.clear(reply);
    if (query.get('error') === 'access_denied') return 'denied';
    const holder = await this.#provider
      ?.finish(query, ticket)
      .catch((err: unknown) => this.#report(err));
    return holder ? { holder, next: ticket.next } : 'failed';
  }

  #open(sealed = ''): Ticket | undefined {
    try {
      const bytes = Buffer.from(sealed, 'base64url');
      const ticket = this.runtime.keyring.openJson(bytes, PURPOSE) as Ticket;
      return Date.now() < ticket.expiresAt ? ticket : undefined;
    } catch {
      return undefined;
    }
  }

  #report(err: unknown): undefined {
    this.runtime.logger.warn({ err }, 'A sign-in failed');
    return undefined;
  }
}
