import { findRepository } from '@rookery/rules';
import {
  actionsFor,
  afterAction,
  backlogStatus,
  pinnedAfterMove,
  queueOf,
  settingsOf,
} from '@rookery/rules/backlog';
import type {
  Answer,
  BacklogItem,
  BacklogOrder,
  Envelope,
  ItemFields,
  Requester,
} from '@rookery/schemas';
import { directorOf, NOT_ALLOWED } from '../coding/directing';
import type { Needs } from './dependencies';
import { Desk } from './desk';

type ItemOrder = Extract<BacklogOrder, { item: number }>;

const DONE = {
  work: 'starts as soon as there is room and budget',
  'open-pull': 'is getting its pull request',
  dismiss: 'is dismissed',
  retry: 'is back in line',
  'mark-done': 'is done',
  edit: 'is saved',
  message: 'has your message',
  move: 'is moved',
} satisfies Record<ItemOrder['action'], string>;

export interface DirectingActivities {
  directBacklog(from: Envelope, order: BacklogOrder): Promise<Answer>;
}

export function createDirectingActivities(
  dependencies: Needs<'store' | 'backlog' | 'clock' | 'policy' | 'people' | 'redact'>,
): DirectingActivities {
  return {
    async directBacklog(from, order) {
      const by = await directorOf(dependencies, from);
      if (!by) return { lines: [[NOT_ALLOWED]], refusal: 'forbidden' };
      return Desk.use(dependencies, async (desk) => {
        const { audit, items } = desk.store;
        if (order.action === 'status') {
          const inReview = await items.list({ state: 'in-review' });
          return { lines: backlogStatus(await desk.situation(), inReview.length) };
        }
        // The audit entry commits with the change, and so tells a retry that its work is done.
        const key = `backlog:${from.key}`;
        if (await audit.has(key)) return said('That is done.');
        const outcome = await new Direction(desk, by, from.key, dependencies.redact).obey(order);
        if (typeof outcome === 'string') return { lines: [[outcome]], refusal: 'conflict' };
        const { message, item } = outcome;
        const actor = by.chat && { ...by.chat, email: by.email };
        await audit.append({
          key,
          job: 'backlog',
          action: order.action,
          requestNumber: item,
          actor,
        });
        return said(message);
      });
    },
  };
}

const said = (text: string): Answer => ({ lines: [[text]] });

/** A bare string is a refusal, and nothing has been changed. */
type Outcome = string | { message: string; item?: number };

/** One person's order. */
class Direction {
  constructor(
    private readonly desk: Desk,
    private readonly by: Requester,
    private readonly key: string,
    private readonly redact: (text: string) => string,
  ) {}

  async obey(order: Exclude<BacklogOrder, { action: 'status' }>): Promise<Outcome> {
    const { items } = this.desk.store;
    if (order.action === 'scan') return this.#scan(order.repository);
    if (order.action === 'add') return this.#add(order.repository, order.fields);
    if (order.action === 'reset-order') {
      for (const item of await items.list({ state: 'pending' }))
        if (item.position !== undefined) await items.save({ ...item, position: undefined });
      return { message: 'The backlog is in its ranked order again.' };
    }
    const item = await items.find({ number: order.item });
    if (!item) return `There is no backlog item #${order.item}.`;
    const refusal = await this.#change(item, order);
    return refusal ?? { message: `Item #${item.number} ${DONE[order.action]}.`, item: item.number };
  }

  async #scan(wanted: string | undefined): Promise<Outcome> {
    const { desk } = this;
    const one = wanted && this.#nameOf(wanted);
    if (wanted && !one) return `No repository called ${wanted} has a backlog.`;
    for (const name of one ? [one] : desk.policy.repositories.map((each) => each.name)) {
      await desk.note(name, { type: 'scan-requested', by: this.by.name });
      await desk.store.runs.wantScan(name, 'manual', desk.now);
    }
    return {
      message: `A scan of ${one ?? 'each repository'} starts as soon as there is room and budget.`,
    };
  }

  async #add(wanted: string, fields: ItemFields): Promise<Outcome> {
    const { desk, by } = this;
    const repository = this.#nameOf(wanted);
    if (!repository) return `No repository called ${wanted} has a backlog.`;
    const facts = { ...this.#clean(fields), repository, addedBy: by, createdAt: desk.now };
    const item = await desk.store.items.add(facts);
    await desk.note(item, { type: 'added', by: by.name }, this.key);
    return { message: `Item #${item.number} is added.`, item: item.number };
  }

  async #change(item: BacklogItem, order: ItemOrder): Promise<string | undefined> {
    const { desk, by } = this;
    if (order.action === 'move') return this.#move(item, order.before);
    if (order.action === 'message') {
      await this.#message(item, this.redact(order.text));
    } else if (order.action === 'edit') {
      const edited = { ...item, ...this.#clean(order.fields) };
      await desk.apply(edited, { progress: {}, happenings: [{ type: 'edited', by: by.name }] });
    } else if (actionsFor(item, settingsOf(desk.policy, item.repository)).includes(order.action)) {
      await desk.apply(item, afterAction(item, order.action, by.name));
    } else {
      return `That cannot be done to item #${item.number} as it stands. It is ${item.state.replace('-', ' ')}.`;
    }
    return undefined;
  }

  async #message(item: BacklogItem, text: string): Promise<void> {
    const { tasks } = this.desk.store;
    await this.desk.note(item, { type: 'message', by: this.by.name, text });
    if (!item.running || !item.task) return;
    await tasks.tell(item.task, this.key, { requester: this.by, text });
  }

  async #move(item: BacklogItem, before: number | null): Promise<string | undefined> {
    const queue = queueOf(await this.desk.situation());
    const absent = [item.number, before].find(
      (one) => one && !queue.some(({ number }) => number === one),
    );
    if (absent) return `Only pending items have an order, and #${absent} is not one.`;
    if (before === item.number) return 'An item cannot come before itself.';
    for (const [position, pinned] of pinnedAfterMove(queue, item, before).entries())
      if (pinned.position !== position) await this.desk.store.items.save({ ...pinned, position });
    return undefined;
  }

  #nameOf(handle: string): string | undefined {
    return findRepository(
      this.desk.policy.repositories.map(({ repository }) => repository),
      handle,
    )?.name;
  }

  #clean({ title, notes, files, ...rest }: ItemFields): ItemFields {
    const { redact } = this;
    return {
      ...rest,
      title: redact(title).replace(/\s+/g, ' '),
      notes: redact(notes),
      files: files.map((path) => redact(path)),
    };
  }
}
