import type { AnswerOf, ApiClient, Routes, TaskView } from '@rookery/schemas/api';
import { setTimeout as sleep } from 'node:timers/promises';
import { interruption } from '../interruption';
import { type RemoteOptions, withApi } from '../remote/connect';
import { collect, printListing } from '../remote/listing';
import { localTime, oneLine, printJson } from '../remote/terminal';
import { partText } from '../remote/transcript-text';

const FOLLOW_EVERY_MS = 1000;

type Entry = AnswerOf<Routes['readTranscript']>['items'][number];

export function tasks(
  options: RemoteOptions & { state?: TaskView['state']; limit: number },
): Promise<void> {
  const { state, limit, json } = options;
  return withApi(options, async (api) => {
    const listing = await collect(limit, (paging) =>
      api.call('listTasks', { query: { state, ...paging } }),
    );
    printListing(
      listing,
      { json, whenEmpty: 'No tasks.' },
      {
        '#': ({ number }) => number,
        state: (task) => task.state,
        repository: ({ repository }) => repository,
        pull: ({ pull }) => pull?.number,
        'asked by': ({ requester }) => requester.name,
        asked: ({ createdAt }) => localTime(createdAt),
        task: ({ text }) => text,
      },
    );
  });
}

export function logs(number: number, options: RemoteOptions & { follow?: boolean }): Promise<void> {
  return withApi(options, async (api) => {
    const interrupted = options.follow ? interruption().then(() => true) : true;
    const entries: Entry[] = [];
    for (;;) {
      // The task first: if it has ended, the transcript that is read next is whole.
      const task = await api.call('getTask', { params: { number } });
      for await (const entry of entriesAfter(api, number, entries.at(-1))) {
        entries.push(entry);
        if (!options.json) for (const part of entry.parts) console.log(partText(part));
      }
      const ended = task.state !== 'running';
      if (ended || (await Promise.race([interrupted, sleep(FOLLOW_EVERY_MS, false)])))
        return options.json ? printJson({ task, entries }) : console.log(`\n${standing(task)}`);
    }
  });
}

async function* entriesAfter(
  api: ApiClient,
  number: number,
  last: Entry | undefined,
): AsyncGenerator<Entry> {
  let cursor = last && String(last.position);
  do {
    const page = await api.call('readTranscript', { params: { number }, query: { cursor } });
    yield* page.items;
    cursor = page.nextCursor ?? undefined;
  } while (cursor);
}

function standing({ number, state, note, pull }: TaskView): string {
  return oneLine([`Task #${number}: ${state}.`, note, pull?.url].join(' '));
}
