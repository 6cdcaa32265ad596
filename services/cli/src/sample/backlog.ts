import type { BacklogItemView, BacklogState, ItemAction } from '@rookery/schemas/api';
import { backlogTitles, cast, samples } from '@rookery/simulator';
import { setTimeout as sleep } from 'node:timers/promises';
import { eventually, type Stack } from '../stack';

const { name: repository } = samples.node;
const { tested, documented, linted, hopeless, unwanted } = backlogTitles;
const PATIENCE_MS = 300_000;

/** A scan, an item of Rita's, and an item in each state that lasts. */
export async function playBacklog(stack: Stack): Promise<void> {
  const { github } = stack.simulator;
  const api = await stack.clientFor(cast.people.rita.email);
  const until = (title: string, state: BacklogState, also?: (item: BacklogItemView) => boolean) =>
    eventually(
      `"${title}" to be ${state}`,
      async () => {
        await sleep(300);
        const { items } = await api.call('getBacklog', { query: {} });
        return items.find(
          (item) => item.title === title && item.state === state && (also?.(item) ?? true),
        );
      },
      PATIENCE_MS,
    );
  const act = async (title: string, state: BacklogState, action: ItemAction): Promise<void> => {
    const { number } = await until(title, state);
    await api.call('actOnBacklogItem', { params: { number }, body: { action } });
  };

  await github.push(repository, 'main', { 'NOTES.md': 'Nothing yet.\n' });
  await act(unwanted, 'pending', 'dismiss');
  for (const title of [tested, hopeless, documented, linted]) await act(title, 'pending', 'work');
  const { number } = await api.call('addBacklogItem', {
    body: {
      repository,
      title: 'Let people change their password',
      category: 'feature',
      priority: 2,
    },
  });
  const text = 'Ask for the old password first.';
  if (number) await api.call('messageBacklogItem', { params: { number }, body: { text } });

  await act(tested, 'in-review', 'open-pull');
  await act(linted, 'in-review', 'open-pull');
  const { pull } = await until(tested, 'in-review', (item) => item.pull !== null);
  github.mergePull(repository, pull?.number ?? 0);
  await github.reportPull(repository, pull?.number ?? 0);
  await until(tested, 'done');
  await until(documented, 'in-review');
  await until(hopeless, 'failed');
}
