import { safeToRepeat, truncate } from '../chat';
import { isConnectorError, undefinedIfMissing } from '../errors';
import { CODES, type DiscordApi, hasCode } from './api';

const NAME_LIMIT = 100;
const A_DAY_IN_MINUTES = 1440;

export class Threads {
  constructor(private readonly api: DiscordApi) {}

  /** A message can have only one. False if it can have none: it is deleted, or in a voice channel. */
  async open(channel: string, message: string, name: string): Promise<boolean> {
    try {
      await this.api.call('post', `/channels/${channel}/messages/${message}/threads`, {
        name: truncate(name, NAME_LIMIT),
        auto_archive_duration: A_DAY_IN_MINUTES,
      });
      return true;
    } catch (error) {
      if (isConnectorError(error, 'permanent')) return hasCode(error, CODES.hasThread);
      return safeToRepeat(error);
    }
  }

  /** A thread that people opened is theirs to close. */
  async archiveIfOurs(thread: string): Promise<void> {
    const found = await this.api
      .call<{ owner_id?: string; thread_metadata?: { archived: boolean } }>(
        'get',
        `/channels/${thread}`,
      )
      .catch(undefinedIfMissing);
    if (found?.owner_id === (await this.api.botId()) && !found.thread_metadata?.archived)
      await this.#setArchived(thread, true);
  }

  /** Nothing can be edited in an archived thread. */
  async whileOpen(thread: string, work: () => Promise<void>): Promise<void> {
    await this.#setArchived(thread, false);
    // Also after a failure: the next attempt would not know that it had been archived.
    await work().finally(() => this.archiveIfOurs(thread));
  }

  #setArchived(thread: string, archived: boolean): Promise<void> {
    return this.api.call('patch', `/channels/${thread}`, { archived });
  }
}
