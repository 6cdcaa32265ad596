import type { CallOf, Routes } from '@rookery/schemas/api';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { type RemoteOptions, withApi } from '../remote/connect';
import { collect, printListing } from '../remote/listing';
import { harmless, localTime } from '../remote/terminal';

type Filter = CallOf<Routes['exportAudit']>['query'];

export function audit(
  options: RemoteOptions & Filter & { limit: number; csv?: boolean },
): Promise<void> {
  const { job, action, actor, number, limit, json } = options;
  const filter = { job, action, actor, number };
  return withApi(options, async (api) => {
    if (options.csv) return printCsv(await api.send('exportAudit', { query: filter }));
    const listing = await collect(limit, (paging) =>
      api.call('listAudit', { query: { ...filter, ...paging } }),
    );
    printListing(
      listing,
      { json, whenEmpty: 'No entries.' },
      {
        when: ({ at }) => localTime(at),
        job: (entry) => entry.job,
        action: (entry) => entry.action,
        '#': (entry) => entry.number,
        who: (entry) => entry.actor?.email ?? entry.actor?.name,
        via: ({ via }) => via,
        details: ({ details }) => JSON.stringify(details).slice(1, -1).replaceAll('"', ''),
      },
    );
  });
}

/** A file or a pipe gets the bytes as they are. */
async function printCsv(response: Response): Promise<void> {
  if (process.stdout.isTTY || !response.body) return console.log(harmless(await response.text()));
  await pipeline(Readable.from(response.body), process.stdout, { end: false }).catch(
    (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') throw error; // Its reader, such as `head`, has had enough.
    },
  );
}
