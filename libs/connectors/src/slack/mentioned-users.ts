import { setTimeout as sleep } from 'node:timers/promises';
import type { SlackApi } from './api';
import { isBot, nameOf } from './users';

export interface MentionedUser {
  name?: string;
  bot: boolean;
}

const KEPT_MS = 3_600_000;
const FAILURE_KEPT_MS = 60_000;
const MOST_KEPT = 10_000;
const LOOK_UPS_PER_MESSAGE = 20;
/** Slack gives the whole webhook three seconds. */
const PATIENCE_MS = 750;

/** A mention is only an id. This finds its name, but never fails or stalls a webhook for it. */
export class MentionedUsers {
  readonly #kept = new Map<string, { until: number; user: Promise<MentionedUser | undefined> }>();

  constructor(private readonly api: SlackApi) {}

  /** Leaves out whoever Slack did not describe in time. */
  async describe(ids: string[]): Promise<Map<string, MentionedUser>> {
    const found = new Map<string, MentionedUser>();
    if (ids.length === 0) return found;
    const lookUps = ids.slice(0, LOOK_UPS_PER_MESSAGE).map(async (id) => {
      const user = await this.#lookUp(id);
      if (user) found.set(id, user);
    });
    await Promise.race([Promise.all(lookUps), sleep(PATIENCE_MS, undefined, { ref: false })]);
    return found;
  }

  #lookUp(id: string): Promise<MentionedUser | undefined> {
    const kept = this.#kept.get(id);
    if (kept && kept.until > Date.now()) return kept.user;
    if (this.#kept.size >= MOST_KEPT) this.#kept.clear();
    const user = this.api
      .call((slack) => slack.users.info({ user: id }))
      .then(
        (answer) => answer.user && { name: nameOf(answer.user), bot: isBot(answer.user) },
        () => {
          entry.until = Date.now() + FAILURE_KEPT_MS;
          return undefined;
        },
      );
    const entry = { until: Date.now() + KEPT_MS, user };
    this.#kept.set(id, entry);
    return user;
  }
}
