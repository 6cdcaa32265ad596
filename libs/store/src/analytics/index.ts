import type { Keyring } from '@rookery/runtime';
import type { ReadChannel } from '@rookery/schemas';
import type { Database } from '../database';
import { type ChannelWrite, ChannelWriter } from './channel-writer';
import { type AdminAct, AnalyticsChannels, lockThoseRead } from './channels';
import { AnalyticsErasure } from './erasure';
import { exportAnalytics } from './export';
import { ChannelMoves } from './moves';
import { PseudonymKeys } from './pseudonyms';
import { AnalyticsReports } from './reports';
import { AnalyticsScores } from './scores';
import { SharedStatements } from './shared-statements';
import { AnalyticsTrends } from './trends';
import { AnalyticsTuning } from './tuning';

export class AnalyticsStore {
  readonly channels: AnalyticsChannels;
  readonly moves: ChannelMoves;
  readonly keys: PseudonymKeys;
  readonly scores: AnalyticsScores;
  readonly reports: AnalyticsReports;
  readonly trends: AnalyticsTrends;
  readonly tuning: AnalyticsTuning;
  readonly erasure: AnalyticsErasure;

  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
  ) {
    this.channels = new AnalyticsChannels(database);
    this.moves = new ChannelMoves(database);
    this.keys = new PseudonymKeys(database, keyring);
    this.scores = new AnalyticsScores(database);
    this.reports = new AnalyticsReports(database);
    this.trends = new AnalyticsTrends(database);
    this.tuning = new AnalyticsTuning(database);
    this.erasure = new AnalyticsErasure(database);
  }

  /**
   * The gate, and the only way to store what a channel says. Returns false, having run nothing, if
   * the channel has been disabled, paused or changed since it was looked up.
   */
  whileRead(channel: ReadChannel, write: ChannelWrite): Promise<boolean> {
    return this.whileAllRead(new Map([[channel, write]]));
  }

  /** All or nothing, so that no day is scored on a part of an import. */
  whileAllRead(writes: Map<ReadChannel, ChannelWrite>): Promise<boolean> {
    return this.database.transaction().execute(async (transaction) => {
      const locked = await lockThoseRead(transaction, [...writes.keys()], 'wait');
      if (locked.size < writes.size) return false;
      const shared = new SharedStatements(transaction);
      for (const [channel, write] of writes)
        await write(new ChannelWriter(shared, this.keyring, channel));
      return true;
    });
  }

  /** Passes over a channel that another transaction holds. Returns the ids of those written. */
  whileFreeAndRead(writes: Map<ReadChannel, ChannelWrite>): Promise<Set<number>> {
    return this.database.transaction().execute(async (transaction) => {
      const locked = await lockThoseRead(transaction, [...writes.keys()], 'skip');
      const shared = new SharedStatements(transaction);
      const writing = [...writes]
        .filter(([{ id }]) => locked.has(id))
        .map(([channel, write]) => write(new ChannelWriter(shared, this.keyring, channel)));
      await Promise.allSettled(writing); // None may outlive the transaction.
      await Promise.all(writing);
      return locked;
    });
  }

  export(act: AdminAct): AsyncGenerator<string> {
    return exportAnalytics(this.database, this.keyring, act);
  }
}
