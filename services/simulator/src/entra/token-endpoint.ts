import { createHash } from 'node:crypto';
import type { CallRequest } from '../core/calls';
import { epochSeconds } from '../core/clock';
import type { Answer } from '../core/gateway';
import type { World } from '../core/world';
import { cast } from '../directory/cast';
import { prefixes } from '../environment';
import { refusal, requireApp } from './errors';
import { LIFE_SECONDS, type Grant, type Resource, type Tokens } from './tokens';

type Form = CallRequest['body'];

const APP_SCOPES = new Map<unknown, Resource>([
  ['https://api.botframework.com/.default', 'bot'],
  ['https://graph.microsoft.com/.default', 'graph'],
]);

export class TokenEndpoint {
  constructor(
    private readonly world: World,
    private readonly tokens: Tokens,
  ) {}

  async handle(request: CallRequest): Promise<Answer> {
    const form = request.body;
    const app = requireApp(request, form.client_id);
    if (form.client_secret !== app.secret) {
      throw refusal('invalid_client', 7000215, 'The client secret is wrong.');
    }
    const { request: authorization, ...grant } = this.grantFor(app.id, form);
    if (grant.clientId !== app.id) {
      throw refusal('invalid_grant', 70000, 'The grant belongs to another application.');
    }
    const wants = (scope: string) => grant.scopes.includes(scope);
    const body = {
      token_type: 'Bearer',
      expires_in: LIFE_SECONDS.access,
      scope: grant.userId ? grant.scopes.join(' ') : undefined,
      access_token: this.tokens.issue('access', grant),
      refresh_token: wants('offline_access') ? this.tokens.issue('refresh', grant) : undefined,
      id_token: wants('openid') ? await this.idToken(grant, authorization?.nonce) : undefined,
    };
    return { status: 200, body, headers: { 'cache-control': 'no-store' } };
  }

  private grantFor(clientId: string, form: Form): Grant {
    switch (form.grant_type) {
      case 'client_credentials': {
        const resource = APP_SCOPES.get(form.scope);
        if (!resource) throw refusal('invalid_scope', 70011, 'The scope is not valid.');
        return { clientId, resource, scopes: [] };
      }
      case 'authorization_code':
        return this.redeemCode(form);
      case 'refresh_token':
        return this.redeemRefreshToken(form);
      default:
        throw refusal('unsupported_grant_type', 70003, 'The grant type is not supported.');
    }
  }

  private redeemCode({ code, code_verifier, redirect_uri }: Form): Grant {
    const grant = this.tokens.check('code', code);
    if (grant === 'revoked') throw refusal('invalid_grant', 54005, 'The code was already used.');
    if (typeof grant === 'string') throw refusal('invalid_grant', 70008, `The code is ${grant}.`);
    this.tokens.revoke('code', String(code));
    if (redirect_uri !== grant.request?.redirectUri) {
      throw refusal('invalid_grant', 500112, 'The redirect URI differs from the first one.');
    }
    const challenge = createHash('sha256').update(String(code_verifier)).digest('base64url');
    if (challenge !== grant.request?.codeChallenge) {
      throw refusal('invalid_grant', 501481, 'The code verifier does not match the challenge.');
    }
    return grant;
  }

  /** Using a refresh token neither ends its life nor extends it. */
  private redeemRefreshToken(form: Form): Grant {
    const grant = this.tokens.check('refresh', form.refresh_token);
    if (typeof grant !== 'string') return grant;
    const number = { expired: 700082, revoked: 50173, unknown: 9002313 }[grant];
    throw refusal('invalid_grant', number, `The refresh token is ${grant}.`);
  }

  private idToken({ clientId, userId }: Grant, nonce?: string): Promise<string> {
    const account = this.world.directory.find('directoryId', userId);
    const now = epochSeconds();
    const claims = {
      iss: `${this.world.url}${prefixes.entra}/${cast.tenantId}/v2.0`,
      aud: clientId,
      sub: userId,
      oid: userId,
      tid: cast.tenantId,
      name: account?.name,
      preferred_username: account?.upn,
      nonce,
      iat: now,
      exp: now + LIFE_SECONDS.access,
    };
    return this.world.signingKey.sign(claims, 'entra');
  }
}
