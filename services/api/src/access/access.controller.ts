import {
  ConflictException,
  Controller,
  ForbiddenException,
  Inject,
  NotFoundException,
} from '@nestjs/common';
import { namedRole, reaches } from '@rookery/rules';
import type { Runtime } from '@rookery/runtime';
import type { ApiToken, Store } from '@rookery/store';
import { type Answer, type Call, type Caller, Endpoint } from '../rest';
import { RUNTIME, STORE } from '../tokens';
import { Sessions } from './sessions';

const DAY_MS = 86_400_000;

@Controller()
export class AccessController {
  constructor(
    @Inject(RUNTIME) private readonly runtime: Runtime,
    @Inject(STORE) private readonly store: Store,
    @Inject(Sessions) private readonly sessions: Sessions,
  ) {}

  @Endpoint('getMe')
  me({ caller: { name, email, role }, credential }: Call<'getMe'>): Answer<'getMe'> {
    const { membership, coding, backlog, fleet, analytics } = this.runtime.policy;
    const names = (entries: { name: string }[]): string[] => entries.map((entry) => entry.name);
    return {
      name,
      email,
      role,
      csrfToken: credential.csrfToken,
      temporalUrl: this.runtime.settings.TEMPORAL_UI_URL ?? null,
      membership: membership ? { teams: names(membership.teams) } : null,
      backlog: backlog ? { repositories: names(backlog.repositories) } : null,
      coding: coding ? { repositories: names(coding.repositories) } : null,
      fleet: fleet ? { pageHosts: fleet.pageHosts } : null,
      analytics: analytics ? { teams: names(analytics.teams) } : null,
    };
  }

  @Endpoint('signOut')
  async signOut({ caller, credential, reply }: Call<'signOut'>): Promise<Answer<'signOut'>> {
    if (credential.kind === 'token')
      throw new ConflictException('A token has no session. Revoke it instead.');
    await this.store.credentials.closeSession(credential.id, caller);
    this.sessions.cookie.clear(reply);
    return { status: 'done', message: 'You are signed out.' };
  }

  @Endpoint('listTokens')
  async listTokens({ caller }: Call<'listTokens'>): Promise<Answer<'listTokens'>> {
    return { items: (await this.store.credentials.listTokens(ownerFor(caller))).map(tokenView) };
  }

  @Endpoint('createToken')
  async createToken(call: Call<'createToken'>): Promise<Answer<'createToken'>> {
    const { role: own, ...holder } = call.caller;
    const { name, role, expiresInDays } = call.body;
    // Or a leaked token could renew itself, and outlive its revocation.
    if (call.credential.kind === 'token')
      throw new ForbiddenException('A token cannot make another. Sign in to the console.');
    if (!namedRole(holder, this.runtime.policy))
      throw new ForbiddenException(
        'Tokens are only for people whom rookery.yaml lists by address.',
      );
    if (!reaches(own, role))
      throw new ForbiddenException(`A token can have at most your own role, which is ${own}.`);
    const lifeMs = expiresInDays * DAY_MS;
    const token = await this.store.credentials.createToken(holder, { name, role, lifeMs });
    return { ...tokenView(token), secret: token.secret };
  }

  @Endpoint('revokeToken')
  async revokeToken({ caller, params }: Call<'revokeToken'>): Promise<Answer<'revokeToken'>> {
    if (!(await this.store.credentials.revokeToken(params.id, caller, ownerFor(caller))))
      throw new NotFoundException(`You have no token ${params.id}.`);
    return { status: 'done', message: 'The token is revoked.' };
  }
}

/** An admin sees and revokes everyone's. */
const ownerFor = ({ role, email }: Caller): string | undefined =>
  role === 'admin' ? undefined : email;

function tokenView(token: ApiToken): Answer<'listTokens'>['items'][number] {
  return {
    id: token.id,
    name: token.name,
    owner: token.holder.email,
    role: token.role,
    createdAt: token.createdAt.toISOString(),
    expiresAt: token.expiresAt.toISOString(),
    lastUsedAt: token.lastUsedAt?.toISOString() ?? null,
  };
}
