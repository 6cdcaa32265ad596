import type { Keyring } from '@rookery/runtime';
import { type Database, fromNow } from './database';
import { refreshTokenOf } from './sealed-as';

export interface LinkedAccount {
  directoryId: string;
  email: string;
  refreshToken: string;
}

/** Microsoft accounts that admins have lent to Rookery, for what an app alone may not do. */
export class LinkedAccounts {
  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
  ) {}

  async save({ directoryId, email, refreshToken }: LinkedAccount): Promise<void> {
    const values = {
      email,
      refresh_token: this.keyring.seal(Buffer.from(refreshToken), refreshTokenOf(directoryId)),
      refreshed_at: fromNow(0),
    };
    await this.database
      .insertInto('linked_accounts')
      .values({ directory_id: directoryId, ...values })
      .onConflict((conflict) => conflict.column('directory_id').doUpdateSet(values))
      .execute();
  }

  /** The most recently refreshed first. */
  async list(): Promise<LinkedAccount[]> {
    const rows = await this.database
      .selectFrom('linked_accounts')
      .select(['directory_id', 'email', 'refresh_token'])
      .orderBy('refreshed_at', 'desc')
      .execute();
    return rows.map(({ directory_id, email, refresh_token }) => ({
      directoryId: directory_id,
      email,
      refreshToken: this.keyring.open(refresh_token, refreshTokenOf(directory_id)).toString(),
    }));
  }
}
