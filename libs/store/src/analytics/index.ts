import type { Keyring } from '@rookery/runtime';
import type { ReadChannel } from '@rookery/schemas';
import type { Database } from '../database';
import { ChannelWriter } from './channel-writer';
import { type AdminAct, AnalyticsChannels, lockIfRead } from './channels';
import { AnalyticsErasure } from './erasure';
import { exportAnalytics } from './export';
import { PseudonymKeys } from './pseudonyms';
import { AnalyticsReports } from './reports';
import { AnalyticsScores } from './scores';
import { AnalyticsTrends } from './trends';
import { AnalyticsTuning } from './tuning';

export class AnalyticsStore {
  readonly channels: AnalyticsChannels;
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
  whileRead(
    channel: ReadChannel,
    write: (writer: ChannelWriter) => Promise<void>,
  ): Promise<boolean> {
    return this.whileAllRead(new Map([[channel, write]]));
  }

  /** All or nothing, so that no day is scored on a part of an import. */
  whileAllRead(
    writes: Map<ReadChannel, (writer: ChannelWriter) => Promise<void>>,
  ): Promise<boolean> {
    return this.database.transaction().execute(async (transaction) => {
      for (const channel of [...writes.keys()].sort((a, b) => a.id - b.id)) {
        if (!(await lockIfRead(transaction, channel))) return false;
      }
      for (const [channel, write] of writes)
        await write(new ChannelWriter(transaction, this.keyring, channel));
      return true;
    });
  }

  export(act: AdminAct): AsyncGenerator<string> {
    return exportAnalytics(this.database, this.keyring, act);
  }
}
