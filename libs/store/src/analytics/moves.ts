import type { ChannelMove, Place } from '@rookery/schemas';
import { sql } from 'kysely';
import { type Database, toJson } from '../database';
import { audit, dropPendingWork, lockChannel } from './channels';

/** Keeps a channel's settings and history when its platform gives it another id. */
export class ChannelMoves {
  constructor(private readonly database: Database) {}

  /** Harmless to repeat. Nothing is stored of a channel that was never enabled. */
  apply({ from, to }: ChannelMove): Promise<void> {
    return this.database.transaction().execute(async (transaction) => {
      const before = await lockChannel(transaction, from);
      if (!before) return;
      const row = transaction.updateTable('analytics_channels').where('id', '=', before.id);
      if (await lockChannel(transaction, to)) {
        // An admin has already decided about it, under its new id.
        await row.set({ enabled: false }).execute();
        await dropPendingWork(transaction, before.id);
      } else {
        await row.set({ channel: to.channel, place: toJson(to) }).execute();
        await setMessageIdsApart(transaction, before.id, `${from.channel}/`);
      }
      const details = { platform: from.platform, channel: from.channel, to: to.channel };
      await audit(
        transaction,
        { key: `${from.platform}:${from.channel}` },
        'channel-moved',
        details,
      );
    });
  }

  /** Where the channel is now. */
  async follow(place: Place): Promise<Place> {
    const moved = await this.database
      .selectFrom('audit_log')
      .select(sql<string>`details ->> 'to'`.as('channel'))
      .where('key', '=', `analytics:channel-moved:${place.platform}:${place.channel}`)
      .executeTakeFirst();
    return { ...place, ...moved };
  }
}

/** Under the new id, messages are numbered afresh. */
async function setMessageIdsApart(
  transaction: Database,
  channel: number,
  prefix: string,
): Promise<void> {
  await sql`
    WITH messages AS (
      UPDATE analytics_messages SET message = ${prefix} || message, thread = ${prefix} || thread
      WHERE channel = ${channel}
    ), stuck AS (
      UPDATE analytics_stuck_threads SET thread = ${prefix} || thread WHERE channel = ${channel}
    )
    UPDATE analytics_tracking SET link = ${prefix} || link WHERE channel = ${channel}`.execute(
    transaction,
  );
}
