import type { Keyring } from '@rookery/runtime';
import type { Day, ReadChannel } from '@rookery/schemas';
import { createHmac, createSecretKey, type KeyObject, randomBytes } from 'node:crypto';
import type { Database } from '../database';
import { SEALED_AS } from '../sealed-as';

/** Two hours short of seven days, since the work that erases keys runs hourly. */
const KEY_LIFE_MS = (7 * 24 - 2) * 3_600_000;

type Scope = Pick<ReadChannel, 'team' | 'platform'>;

/** Turns ids into pseudonyms. Those of one team mean nothing in another, or on another day. */
export class Pseudonyms {
  /** @param secrets today's first */
  constructor(
    readonly keyDay: Day,
    private readonly secrets: KeyObject[],
  ) {}

  today(scope: Scope, id: string): string {
    return sign(this.secrets[0], scope, id);
  }

  earlier(scope: Scope, id: string): string[] {
    return this.secrets.slice(1).map((secret) => sign(secret, scope, id));
  }
}

/** One random key for each UTC day. It derives from nothing, so once erased it is gone. */
export class PseudonymKeys {
  #cached: Pseudonyms | undefined;

  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
  ) {}

  async current(): Promise<Pseudonyms> {
    const today = dayOf(Date.now());
    if (this.#cached?.keyDay === today) return this.#cached;
    await this.eraseOld();
    await this.database
      .insertInto('analytics_keys')
      .values({ day: today, secret: this.keyring.seal(randomBytes(32), SEALED_AS.analyticsKey) })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
    const keys = await this.database
      .selectFrom('analytics_keys')
      .select('secret')
      .where('day', '<=', today)
      .orderBy('day', 'desc')
      .execute();
    const secrets = keys.map(({ secret }) =>
      createSecretKey(this.keyring.open(secret, SEALED_AS.analyticsKey)),
    );
    return (this.#cached = new Pseudonyms(today, secrets));
  }

  /** Every row that a key's pseudonyms are in goes with it. */
  async eraseOld(): Promise<void> {
    await this.database
      .deleteFrom('analytics_keys')
      .where('day', '<=', dayOf(Date.now() - KEY_LIFE_MS))
      .execute();
  }
}

function sign(secret: KeyObject | undefined, { team, platform }: Scope, id: string): string {
  if (!secret) throw new Error("Today's pseudonym key is missing.");
  const hmac = createHmac('sha256', secret).update(JSON.stringify([team, platform, id]));
  return hmac.digest('base64url').slice(0, 16);
}

function dayOf(time: number): Day {
  return new Date(time).toISOString().slice(0, 10);
}
