import type { Holder } from '@rookery/schemas';
import type { Role } from '@rookery/schemas/api';
import { type NotNull, sql } from 'kysely';
import { AuditLog, consoleActor } from '../audit-log';
import { type Database, fromNow, toJson } from '../database';
import { hashOf, newSecret } from './secrets';
import type { CredentialKind } from './tables';

export const LINK_LIFE_MS = 3_600_000;
export const SESSION_LIFE_MS = 12 * 3_600_000;
/** So that reading is not also a write on every call. */
const NOTE_USE_EVERY_MS = 60_000;

export interface Credential {
  id: number;
  holder: Holder;
  /** The most that a token may do. Null for a session. */
  role: Role | null;
}

export interface ApiToken {
  id: number;
  name: string;
  holder: Holder;
  role: Role;
  createdAt: Date;
  expiresAt: Date;
  lastUsedAt: Date | null;
}

const TOKEN_COLUMNS = [
  'id',
  'name',
  'holder',
  'role',
  'created_at as createdAt',
  'expires_at as expiresAt',
  'last_used_at as lastUsedAt',
] as const;
const ownerAddress = sql<string>`holder ->> 'email'`;

/** Sign-in links, sessions and API tokens. Only hashes are kept, and each change is audited. */
export class Credentials {
  constructor(private readonly database: Database) {}

  async createLink(holder: Holder): Promise<string> {
    return (await this.#issue('link', holder, LINK_LIFE_MS, 'create-link', {})).secret;
  }

  /** Works once. */
  async redeemLink(secret: string): Promise<Holder | undefined> {
    const link = await this.database
      .deleteFrom('credentials')
      .where('hash', '=', hashOf(secret))
      .where('kind', '=', 'link')
      .where('expires_at', '>', fromNow(0))
      .returning('holder')
      .executeTakeFirst();
    return link?.holder;
  }

  async openSession(
    holder: Holder,
    method: 'link' | 'oidc' | 'cli',
  ): Promise<{ id: number; secret: string }> {
    return this.#issue('session', holder, SESSION_LIFE_MS, 'sign-in', { method });
  }

  async closeSession(id: number, by: Holder): Promise<boolean> {
    return this.database.transaction().execute(async (transaction) => {
      const closed = await transaction
        .deleteFrom('credentials')
        .where('id', '=', id)
        .where('kind', '=', 'session')
        .returning('id')
        .executeTakeFirst();
      if (closed) await record(transaction, 'sign-out', id, by, {});
      return closed !== undefined;
    });
  }

  async createToken(
    holder: Holder,
    { lifeMs, ...token }: { name: string; role: Role; lifeMs: number },
  ): Promise<ApiToken & { secret: string }> {
    return { ...(await this.#issue('token', holder, lifeMs, 'create-token', token)), ...token };
  }

  /** Newest first. With no `owner`, everyone's. */
  async listTokens(owner?: string): Promise<ApiToken[]> {
    return this.database
      .selectFrom('credentials')
      .select(TOKEN_COLUMNS)
      .where('kind', '=', 'token')
      .where('expires_at', '>', fromNow(0))
      .$if(owner !== undefined, (query) => query.where(ownerAddress, '=', owner ?? ''))
      .orderBy('id', 'desc')
      .$narrowType<{ name: NotNull; role: NotNull }>()
      .execute();
  }

  /** With no `owner`, anyone's. Returns false if there is no such token. */
  async revokeToken(id: number, by: Holder, owner?: string): Promise<boolean> {
    return this.database.transaction().execute(async (transaction) => {
      const token = await transaction
        .deleteFrom('credentials')
        .where('id', '=', id)
        .where('kind', '=', 'token')
        .$if(owner !== undefined, (query) => query.where(ownerAddress, '=', owner ?? ''))
        .returning(['name', ownerAddress.as('owner')])
        .executeTakeFirst();
      if (token) await record(transaction, 'revoke-token', id, by, token);
      return token !== undefined;
    });
  }

  /** The live session or token that has this secret. */
  async use(secret: string): Promise<Credential | undefined> {
    const found = await this.database
      .selectFrom('credentials')
      .select(['id', 'holder', 'role'])
      .select(sql<boolean | null>`last_used_at > ${fromNow(-NOTE_USE_EVERY_MS)}`.as('noted'))
      .where('hash', '=', hashOf(secret))
      .where('kind', '<>', 'link')
      .where('expires_at', '>', fromNow(0))
      .executeTakeFirst();
    if (!found) return undefined;
    const { noted, ...credential } = found;
    if (!noted) {
      await this.database
        .updateTable('credentials')
        .set({ last_used_at: fromNow(0) })
        .where('id', '=', credential.id)
        .execute();
    }
    return credential;
  }

  /** Those of `ids` that have not expired or been revoked. */
  async stillLive(ids: number[]): Promise<Set<number>> {
    const rows = await this.database
      .selectFrom('credentials')
      .select('id')
      .where(sql<boolean>`id = ANY (${ids})`)
      .where('expires_at', '>', fromNow(0))
      .execute();
    return new Set(rows.map(({ id }) => id));
  }

  async prune(): Promise<void> {
    await this.database.deleteFrom('credentials').where('expires_at', '<', fromNow(0)).execute();
  }

  async #issue(
    kind: CredentialKind,
    holder: Holder,
    lifeMs: number,
    action: string,
    details: { name?: string; role?: Role; method?: string },
  ): Promise<Omit<ApiToken, 'name' | 'role'> & { secret: string }> {
    const secret = newSecret(kind);
    const { name, role } = details;
    const values = { kind, name, role, hash: hashOf(secret), holder: toJson(holder) };
    return this.database.transaction().execute(async (transaction) => {
      const row = await transaction
        .insertInto('credentials')
        .values({ ...values, expires_at: fromNow(lifeMs) })
        .returning(TOKEN_COLUMNS)
        .executeTakeFirstOrThrow();
      await record(transaction, action, row.id, holder, { ...details, expiresAt: row.expiresAt });
      return { ...row, secret };
    });
  }
}

async function record(
  database: Database,
  action: string,
  credential: number,
  by: Holder,
  details: object,
): Promise<void> {
  await new AuditLog(database).append({
    key: `${action}:${credential}`,
    job: 'access',
    action,
    actor: consoleActor(by),
    details: { credential, ...details },
  });
}
