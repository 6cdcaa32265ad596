import { randomBytes } from 'node:crypto';
import type { World } from '../core/world';

export type Resource = 'bot' | 'graph';

export interface Grant {
  clientId: string;
  resource: Resource;
  scopes: string[];
  /** Absent when the app acts for itself. */
  userId?: string;
  /** On an authorization code: what its redemption must match. */
  request?: { redirectUri: string; codeChallenge: string; nonce?: string };
}

type Kind = 'access' | 'refresh' | 'code';

interface Issued extends Grant {
  kind: Kind;
  expiresAt: number;
  revoked: boolean;
}

export const LIFE_SECONDS = { code: 600, access: 3600, refresh: 90 * 24 * 3600 };

/** Every code and token that Entra has issued. They are opaque, but for the roles in an app's Graph token. */
export class Tokens {
  private readonly issued: Record<string, Issued>;
  /** What the app's next Graph token says it may do. Change at will: Graph does not check it. */
  readonly appRoles = new Set(['User.Read.All', 'TeamMember.ReadWrite.All', 'User.Invite.All']);

  constructor(private readonly world: World) {
    this.issued = world.state.section('tokens', () => ({}));
  }

  get all(): string[] {
    return Object.keys(this.issued);
  }

  issue(kind: Kind, grant: Grant): string {
    let token = `simulated-${kind}-${randomBytes(24).toString('base64url')}`;
    if (grant.resource === 'graph' && !grant.userId) {
      const claims = Buffer.from(JSON.stringify({ roles: [...this.appRoles] }));
      token += `.${claims.toString('base64url')}.unsigned`;
    }
    const expiresAt = this.now(grant.resource) + LIFE_SECONDS[kind] * 1000;
    this.issued[token] = { ...grant, kind, expiresAt, revoked: false };
    return token;
  }

  check(kind: Kind, token: unknown): Grant | 'unknown' | 'revoked' | 'expired' {
    const issued = this.issued[String(token)];
    if (issued?.kind !== kind) return 'unknown';
    if (issued.revoked) return 'revoked';
    return this.now(issued.resource) < issued.expiresAt ? issued : 'expired';
  }

  revoke(kind: Kind, only?: string): void {
    for (const [token, issued] of Object.entries(this.issued)) {
      if (issued.kind === kind && (only ?? token) === token) issued.revoked = true;
    }
    this.world.state.save();
  }

  /** Chat stays on the wall clock, so that skipping months does not also silence the bot. */
  private now(resource: Resource): number {
    return resource === 'bot' ? Date.now() : this.world.clock.now();
  }
}
