import { ForbiddenException, Inject, Injectable } from '@nestjs/common';
import { sessionRole } from '@rookery/rules';
import { digest, type Runtime } from '@rookery/runtime';
import type { Holder } from '@rookery/schemas';
import { CSRF_HEADER, SESSION_COOKIE } from '@rookery/schemas/api';
import { consoleActor, SESSION_LIFE_MS, type Store } from '@rookery/store';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { randomUUID, timingSafeEqual } from 'node:crypto';
import type { RoleMark } from '../rest/marks';
import { RUNTIME, STORE } from '../tokens';
import { Cookie } from './cookies';

/** Only someone who has the cookie can work it out, and it does not give the cookie away. */
export const csrfTokenOf = (secret: string): string => digest('csrf', secret);

/** Browsers' sessions: their cookie, and the checks that stop another site from riding on it. */
@Injectable()
export class Sessions {
  readonly cookie: Cookie;

  constructor(
    @Inject(RUNTIME) private readonly runtime: Runtime,
    @Inject(STORE) private readonly store: Store,
  ) {
    this.cookie = new Cookie(SESSION_COOKIE, SESSION_LIFE_MS, runtime.settings);
  }

  /** Returns false, and opens none, for someone who has no role. */
  async open(holder: Holder, method: 'link' | 'oidc', reply: FastifyReply): Promise<boolean> {
    if (sessionRole(holder, this.runtime.policy)) {
      const { secret } = await this.store.credentials.openSession(holder, method);
      this.cookie.set(reply, secret);
      return true;
    }
    await this.store.audit.append({
      key: `deny-sign-in:${randomUUID()}`,
      job: 'access',
      action: 'deny-sign-in',
      actor: consoleActor(holder),
      details: { method },
    });
    return false;
  }

  refuseForgery(request: FastifyRequest, secret: string, mark: RoleMark): void {
    if (request.method === 'GET' || request.method === 'HEAD') return;
    const { origin, [CSRF_HEADER]: token } = request.headers;
    const { ROOKERY_PUBLIC_URL, TEMPORAL_UI_URL } = this.runtime.settings;
    if (mark.fromTemporalUi && isOriginOf(origin, TEMPORAL_UI_URL)) return;

    const ours = isOriginOf(origin, ROOKERY_PUBLIC_URL) || hostOf(origin) === request.host;
    if (origin !== undefined && !ours)
      throw new ForbiddenException('This call came from another site.');
    // Digests, because the comparison needs equal lengths.
    const bytes = (text: unknown): Buffer => Buffer.from(digest(String(text)));
    if (!timingSafeEqual(bytes(token), bytes(csrfTokenOf(secret))))
      throw new ForbiddenException(
        `The ${CSRF_HEADER} header is missing or wrong. Reload the page.`,
      );
  }
}

export function isOriginOf(origin: string | undefined, url: string | undefined): boolean {
  return url !== undefined && origin === new URL(url).origin;
}

const hostOf = (origin = ''): string | undefined => URL.parse(origin)?.host;
