import { type RemoteOptions, withApi } from '../remote/connect';
import { printListing } from '../remote/listing';
import { localTime } from '../remote/terminal';

export function channels(options: RemoteOptions): Promise<void> {
  return withApi(options, async (api) => {
    const { items } = await api.call('listChannels', {});
    printListing(
      { items, more: false },
      { json: options.json, whenEmpty: 'No channel is read.' },
      {
        name: ({ name }) => name,
        platform: ({ platform }) => platform,
        id: ({ channel }) => channel,
        team: ({ team }) => team,
        mode: ({ mode, paused }) => (paused ? `${mode}, paused` : mode),
        since: ({ since }) => localTime(since),
      },
    );
  });
}
