import type { Actor, ReadChannel } from '@rookery/schemas';
import { type Selectable, sql } from 'kysely';
import { AuditLog } from '../audit-log';
import { type Database, storableText, toJson } from '../database';
import type { AnalyticsTables } from './tables';

/** Who changed something, and when they asked. `key` is the same on every attempt. */
export interface AdminAct {
  key: string;
  at: number;
  admin: string;
  actor?: Actor;
}

export type ChannelName = Pick<ReadChannel, 'platform' | 'channel'>;
export type ChannelChoice = ChannelName & Pick<ReadChannel, 'name' | 'place' | 'team' | 'mode'>;

/** The terms and the opted-in channels. No process caches them, so a change holds at once. */
export class AnalyticsChannels {
  constructor(private readonly database: Database) {}

  acceptTerms(version: number, act: AdminAct): Promise<void> {
    return this.database.transaction().execute(async (transaction) => {
      await transaction
        .insertInto('analytics_terms')
        .values({ version, admin: act.admin })
        .onConflict((conflict) => conflict.doNothing())
        .execute();
      await audit(transaction, act, 'terms-accepted', { version });
    });
  }

  async hasAccepted(version: number, admin: string): Promise<boolean> {
    const row = await this.database
      .selectFrom('analytics_terms')
      .select('version')
      .where('version', '=', version)
      .where('admin', '=', admin)
      .executeTakeFirst();
    return row !== undefined;
  }

  async find(name: ChannelName): Promise<ReadChannel | undefined> {
    const row = await selectChannel(this.database, name).executeTakeFirst();
    return row?.enabled ? channelFrom(row) : undefined;
  }

  async list(team?: string): Promise<ReadChannel[]> {
    const rows = await this.database
      .selectFrom('analytics_channels')
      .selectAll()
      .where('enabled', '=', true)
      .$if(team !== undefined, (query) => query.where('team', '=', team ?? ''))
      .orderBy('team')
      .orderBy('name')
      .execute();
    return rows.map(channelFrom);
  }

  /** Does nothing if a later order has been carried out, so a late retry cannot undo a disable. */
  enable(choice: ChannelChoice, termsVersion: number, act: AdminAct): Promise<void> {
    return this.database.transaction().execute(async (transaction) => {
      const before = await selectChannel(transaction, choice).forUpdate().executeTakeFirst();
      if (before && before.changed_at.getTime() >= act.at) return;
      if (before?.enabled && before.team === choice.team && before.mode === choice.mode) return;
      if (before) await dropPendingWork(transaction, before.id);
      if (before && choice.mode === 'aggregate') await dropDetails(transaction, before.id);

      const { platform, channel, name, place, team, mode } = choice;
      const values = {
        name: storableText(name),
        place: place && toJson(place),
        team,
        mode,
        enabled: true,
        paused: sql<boolean>`EXISTS (SELECT FROM analytics_deletions WHERE team = ${team})`,
        changed_at: new Date(act.at),
        terms_version: termsVersion,
        admin: act.admin,
      };
      await transaction
        .insertInto('analytics_channels')
        .values({ platform, channel, ...values })
        .onConflict((conflict) => conflict.columns(['platform', 'channel']).doUpdateSet(values))
        .execute();
      await audit(transaction, act, 'channel-enabled', { platform, channel, name, team, mode });
    });
  }

  /** Returns whether this act is what turned the channel off. */
  disable(name: ChannelName, act: AdminAct): Promise<boolean> {
    return this.database.transaction().execute(async (transaction) => {
      const before = await selectChannel(transaction, name).forUpdate().executeTakeFirst();
      if (!before?.enabled || before.changed_at.getTime() > act.at) {
        return new AuditLog(transaction).has(auditKey(act, 'channel-disabled'));
      }
      await transaction
        .updateTable('analytics_channels')
        .set({ enabled: false, changed_at: new Date(act.at) })
        .where('id', '=', before.id)
        .execute();
      await dropPendingWork(transaction, before.id);
      const { platform, channel, team } = before;
      await audit(transaction, act, 'channel-disabled', { platform, channel, team });
      return true;
    });
  }
}

/** Every write of what a channel says takes this lock first, and so does every change to the channel. */
export async function lockIfRead(
  transaction: Database,
  { id, team, mode }: ReadChannel,
): Promise<boolean> {
  const row = await transaction
    .selectFrom('analytics_channels')
    .select('id')
    .where((where) => where.and({ id, team, mode, enabled: true, paused: false }))
    .forNoKeyUpdate()
    .executeTakeFirst();
  return row !== undefined;
}

/** Open questions, and the signals of days that have not been scored. */
export async function dropPendingWork(transaction: Database, channel: number): Promise<void> {
  await transaction.deleteFrom('analytics_tracking').where('channel', '=', channel).execute();
  await transaction.deleteFrom('analytics_authors').where('channel', '=', channel).execute();
  await transaction
    .deleteFrom('analytics_signals')
    .where('channel', '=', channel)
    .where(IN_OPEN_DAY)
    .execute();
}

export const IN_OPEN_DAY = sql<boolean>`NOT EXISTS (
  SELECT FROM analytics_periods closed
  WHERE (closed.team, closed.kind, closed.first_day) = (analytics_signals.team, 'daily', analytics_signals.day))`;

export async function audit(
  database: Database,
  act: Pick<AdminAct, 'key' | 'actor'> & { admin?: string },
  action: string,
  details: object,
): Promise<void> {
  await new AuditLog(database).append({
    key: auditKey(act, action),
    job: 'analytics',
    action,
    actor: act.actor,
    details: { admin: act.admin, ...details },
  });
}

function auditKey({ key }: Pick<AdminAct, 'key'>, action: string): string {
  return `analytics:${action}:${key}`;
}

async function dropDetails(transaction: Database, channel: number): Promise<void> {
  await transaction.deleteFrom('analytics_messages').where('channel', '=', channel).execute();
  await transaction.deleteFrom('analytics_stuck_threads').where('channel', '=', channel).execute();
}

function selectChannel(database: Database, { platform, channel }: ChannelName) {
  return database
    .selectFrom('analytics_channels')
    .selectAll()
    .where((where) => where.and({ platform, channel }));
}

function channelFrom(row: Selectable<AnalyticsTables['analytics_channels']>): ReadChannel {
  const { id, platform, channel, name, place, team, mode, paused } = row;
  const [since, importedMembers] = [row.changed_at.getTime(), row.imported_members];
  return { id, platform, channel, name, place, team, mode, paused, since, importedMembers };
}
