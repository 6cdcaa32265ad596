import {
  ApiError,
  type ApiClient,
  type CallOf,
  type RequestView,
  type Routes,
} from '@rookery/schemas/api';
import { type RemoteOptions, withApi } from '../remote/connect';
import { collect, printListing } from '../remote/listing';
import { localTime, oneLine, printJson } from '../remote/terminal';

type Filter = Pick<CallOf<Routes['listRequests']>['query'], 'state' | 'team' | 'search'>;

interface Result {
  number: number;
  status: 'done' | 'accepted' | 'failed';
  message: string;
  request?: RequestView;
}

export function requests(options: RemoteOptions & Filter & { limit: number }): Promise<void> {
  const { state, team, search, limit, json } = options;
  return withApi(options, async (api) => {
    const listing = await collect(limit, (paging) =>
      api.call('listRequests', { query: { state, team, search, ...paging } }),
    );
    printListing(
      listing,
      { json, whenEmpty: 'No requests.' },
      {
        '#': ({ number }) => number,
        state: (request) => (request.problem ? 'blocked' : request.state),
        change: ({ change, access }) => [change, access].join(' '),
        person: ({ subject }) => subject.email,
        team: (request) => request.team,
        'asked by': ({ requester }) => requester.name,
        asked: ({ createdAt }) => localTime(createdAt),
      },
    );
  });
}

/** One refusal does not stop the rest, but the command then fails. */
export function decide(
  verb: 'approve' | 'reject',
  numbers: number[],
  options: RemoteOptions & { reason?: string },
): Promise<void> {
  return withApi(options, async (api) => {
    const results: Result[] = [];
    for (const number of new Set(numbers)) {
      const result = await decideOne(api, number, { verb, note: options.reason }).catch(
        (error: unknown): Result => {
          // Once one has been decided, its result must be told whatever happens to the next.
          if (results.length === 0) throw error;
          return { number, status: 'failed', message: 'Rookery gave no answer. Look it up.' };
        },
      );
      results.push(result);
      const line = `#${number}  ${oneLine(result.message)}`;
      if (!options.json) console[result.status === 'failed' ? 'error' : 'log'](line);
    }
    if (options.json) printJson({ results });
    if (results.some(({ status }) => status === 'failed')) process.exitCode = 1;
  });
}

async function decideOne(
  api: ApiClient,
  number: number,
  body: CallOf<Routes['decideRequest']>['body'],
): Promise<Result> {
  try {
    return { number, ...(await api.call('decideRequest', { params: { number }, body })) };
  } catch (error) {
    if (!(error instanceof ApiError) || error.status === 400) throw error;
    return { number, status: 'failed', message: error.message };
  }
}
