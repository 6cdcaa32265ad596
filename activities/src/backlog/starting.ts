import {
  allowanceFor,
  ATTEMPT_STEPS,
  attemptText,
  scanText,
  shareOf,
  type Start,
} from '@rookery/rules/backlog';
import type { TaskFacts } from '@rookery/schemas';
import { randomUUID } from 'node:crypto';
import type { Desk } from './desk';

const BACKLOG = { name: 'Backlog' };

/** Stores a coding task with its allowance. The keeper then starts its workflow. */
export async function start(desk: Desk, what: Start): Promise<void> {
  const { store, policy, now } = desk;
  const { settings } = what;
  const key = `backlog:${randomUUID()}`;
  const facts = { ...(await factsOf(desk, what)), repository: settings.repository, createdAt: now };
  const { number: task } = (await store.tasks.submit({ key, threadKey: key, facts })).task;
  await store.ledger.allow(task, allowanceFor(policy, settings, shareOf(what)));

  const run = { task, repository: settings.name, startedAt: now };
  if ('scan' in what) return store.runs.add({ ...run, scan: { trigger: what.scan } });
  await store.runs.add({ ...run, item: what.item.number });
  await desk.apply(what.item, {
    progress: { state: 'in-progress', task, running: true },
    happenings: [{ type: 'started', task }],
  });
}

async function factsOf(
  { store }: Desk,
  what: Start,
): Promise<Omit<TaskFacts, 'repository' | 'createdAt'>> {
  if ('scan' in what) {
    return {
      text: scanText(what.settings.name, what.settings.scanPreferences),
      requester: BACKLOG,
      commission: { job: 'backlog', blueprint: 'scan', steps: [], slug: 'scan' },
    };
  }
  const { item } = what;
  return {
    text: attemptText(item, await store.events.timeline(item.number)),
    requester: item.addedBy ?? BACKLOG,
    // A retry takes up the files of the attempt before it.
    continues: item.task,
    commission: {
      job: 'backlog',
      blueprint: 'backlog',
      steps: [...ATTEMPT_STEPS],
      slug: slugOf(item),
    },
  };
}

function slugOf({ number, title }: { number: number; title: string }): string {
  return [number, ...title.split(/\s+/).slice(0, 6)].join('-');
}
