import { needsErrand, type Situation, startOfDay, type Transition } from '@rookery/rules/backlog';
import type { BacklogHappening, BacklogItem, BacklogPolicy } from '@rookery/schemas';
import type { BacklogStore } from '@rookery/store';
import type { Needs } from './dependencies';

/** The backlog at one moment, inside one transaction, which nobody else can change. */
export class Desk {
  private constructor(
    readonly store: BacklogStore,
    readonly policy: BacklogPolicy,
    readonly now: number,
  ) {}

  static async use<T>(
    { store, backlog, clock }: Needs<'store' | 'backlog' | 'clock'>,
    work: (desk: Desk) => Promise<T>,
  ): Promise<T> {
    const now = await clock();
    return store.change((locked) => work(new Desk(locked, backlog, now)));
  }

  async situation(): Promise<Situation> {
    const { policy, now } = this;
    return { policy, now, ...(await this.store.snapshot(now, startOfDay(now, policy.timezone))) };
  }

  async apply(item: BacklogItem, { progress, happenings }: Transition): Promise<void> {
    await this.store.items.save({ ...item, ...progress });
    for (const happening of happenings) await this.note(item, happening);
  }

  /** Of an item, or of a repository by its name. Returns false if `key` has been noted before. */
  note(subject: BacklogItem | string, happening: BacklogHappening, key?: string): Promise<boolean> {
    const about =
      typeof subject === 'string'
        ? { repository: subject }
        : { repository: subject.repository, item: subject.number, title: subject.title };
    const event = { ...happening, ...about, at: this.now };
    return this.store.events.append(event, { key, owed: needsErrand(happening) });
  }
}
