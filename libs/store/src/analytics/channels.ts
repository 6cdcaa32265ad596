import { Batches } from '@rookery/runtime';
import type { Actor, ReadChannel } from '@rookery/schemas';
import { type Selectable, sql } from 'kysely';
import { AuditLog } from '../audit-log';
import { type Database, LOOK_UP_PATIENCE_MS, storableText, toJson } from '../database';
import type { AnalyticsTables } from './tables';

/** Who changed something, and when they asked. `key` is the same on every attempt. */
export interface AdminAct {
  key: string;
  at: number;
  admin: string;
  actor?: Actor;
}

export type ChannelName = Pick<ReadChannel, 'platform' | 'channel'>;
export type ChannelChoice = ChannelName &
  Pick<ReadChannel, 'name' | 'place' | 'team' | 'mode' | 'refined'>;

/** The terms and the opted-in channels. No process caches them, so a change holds at once. */
export class AnalyticsChannels {
  /** Every message in every channel asks. */
  readonly #lookUps = new Batches(async (names: ChannelName[]) => {
    const all = (key: keyof ChannelName): string[] => names.map((name) => storableText(name[key]));
    const { rows } = await sql<Selectable<AnalyticsTables['analytics_channels']>>`
      SELECT * FROM analytics_channels WHERE enabled AND (platform, channel) IN (
        SELECT * FROM unnest(${all('platform')}::text[], ${all('channel')}::text[]))`.execute(
      this.database,
    );
    const found = rows.map(channelFrom);
    return names.map(({ platform, channel }) =>
      found.find((one) => one.platform === platform && one.channel === channel),
    );
  }, LOOK_UP_PATIENCE_MS);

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

  find(name: ChannelName): Promise<ReadChannel | undefined> {
    return this.#lookUps.add(name);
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

  /** Whether an admin has asked for the channel to be off since then, even if it already was. */
  async disabledSince(
    { platform, channel }: ChannelName,
    time: number,
    database = this.database,
  ): Promise<boolean> {
    const entry = await database
      .selectFrom('audit_log')
      .select('id')
      .where('action', 'in', ['channel-disabled', 'channel-kept-off'])
      .where(
        sql<boolean>`details @> ${toJson({ platform, channel })} AND (details -> 'askedAt')::float8 >= ${time}`,
      )
      .executeTakeFirst();
    return entry !== undefined;
  }

  /** Does nothing if a later order has been carried out, so a late retry cannot undo a disable. */
  enable(choice: ChannelChoice, termsVersion: number, act: AdminAct): Promise<void> {
    return this.database.transaction().execute(async (transaction) => {
      const before = await lockChannel(transaction, choice);
      if (before && before.changed_at.getTime() >= act.at) return;
      if (await this.disabledSince(choice, act.at, transaction)) return;
      const moves = before?.team !== choice.team;
      const goesOn = before?.enabled && !moves && before.mode === choice.mode;
      if (before && !goesOn) await dropPendingWork(transaction, before.id);
      if (before && (moves || choice.mode === 'aggregate'))
        await dropDetails(transaction, before.id);

      const { platform, channel, name, place, team, mode, refined } = choice;
      const values = {
        name: storableText(name),
        place: place && toJson(place),
        team,
        mode,
        refined,
        enabled: true,
        paused: sql<boolean>`EXISTS (SELECT FROM analytics_deletions WHERE team = ${team})`,
        changed_at: goesOn ? before.changed_at : new Date(act.at),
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
      const before = await lockChannel(transaction, name);
      if (await new AuditLog(transaction).has(auditKey(act, 'channel-disabled'))) return true;
      const details = { platform: name.platform, channel: name.channel, askedAt: act.at };
      if (!before?.enabled || before.changed_at.getTime() > act.at) {
        await audit(transaction, act, 'channel-kept-off', details);
        return false;
      }
      await transaction
        .updateTable('analytics_channels')
        .set({ enabled: false, changed_at: new Date(act.at) })
        .where('id', '=', before.id)
        .execute();
      await dropPendingWork(transaction, before.id);
      await audit(transaction, act, 'channel-disabled', { ...details, team: before.team });
      return true;
    });
  }
}

/** Every write of what a channel says takes this lock first, and so does every change to the channel. */
export async function lockThoseRead(
  transaction: Database,
  channels: ReadChannel[],
  ifLocked: 'wait' | 'skip',
): Promise<Set<number>> {
  const all = (key: 'id' | 'team' | 'mode'): unknown[] => channels.map((channel) => channel[key]);
  const { rows } = await sql<{ id: number }>`
    SELECT id FROM analytics_channels
    WHERE enabled AND NOT paused AND (id, team, mode) IN (
      SELECT * FROM unnest(${all('id')}::int[], ${all('team')}::text[], ${all('mode')}::text[]))
    ORDER BY id FOR NO KEY UPDATE ${sql.raw(ifLocked === 'skip' ? 'SKIP LOCKED' : '')}`.execute(
    transaction,
  );
  return new Set(rows.map(({ id }) => id));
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

/** By its name too, since it may have no row yet. */
export async function lockChannel(
  transaction: Database,
  name: ChannelName,
): Promise<Selectable<AnalyticsTables['analytics_channels']> | undefined> {
  await sql`SELECT pg_advisory_xact_lock(3, hashtext(${name.channel}))`.execute(transaction);
  return selectChannel(transaction, name).forUpdate().executeTakeFirst();
}

function selectChannel(database: Database, { platform, channel }: ChannelName) {
  return database
    .selectFrom('analytics_channels')
    .selectAll()
    .where((where) => where.and({ platform, channel }));
}

function channelFrom(row: Selectable<AnalyticsTables['analytics_channels']>): ReadChannel {
  const { id, platform, channel, name, place, team, mode, refined, paused } = row;
  const [since, importedMembers] = [row.changed_at.getTime(), row.imported_members];
  return {
    id,
    platform,
    channel,
    name,
    place,
    team,
    mode,
    refined,
    paused,
    since,
    importedMembers,
  };
}
