import type { RouteName } from '@rookery/schemas/api';
import {
  keepPreviousData,
  MutationCache,
  QueryCache,
  QueryClient,
  useInfiniteQuery,
  type UseInfiniteQueryResult,
  useQuery,
  type UseQueryResult,
} from '@tanstack/react-query';
import { type Answer, type Call, hasStatus, type ItemOf, mayPass, read } from './calls';

/** Every key starts with the name of its route, which is how a change finds it. */
export const queries: QueryClient = new QueryClient({
  queryCache: new QueryCache({ onError: noticeSignOut }),
  mutationCache: new MutationCache({ onError: noticeSignOut }),
  defaultOptions: {
    queries: {
      // Changes are announced, so nothing needs to be read again on a guess.
      staleTime: 60_000,
      refetchOnWindowFocus: false,
      networkMode: 'always',
      retry: (failures, error) => failures < 2 && mayPass(error),
    },
    mutations: { networkMode: 'always' },
  },
});

function noticeSignOut(error: unknown): void {
  if (hasStatus(error, 401)) queries.setQueryData(['getMe'], null);
}

export function useRead<Name extends RouteName>(
  name: Name,
  call: Call<Name>,
): UseQueryResult<Answer<Name>> {
  return useQuery({ queryKey: [name, call], queryFn: () => read(name, call) });
}

type PagedRoute = {
  [Name in RouteName]: Answer<Name> extends { nextCursor: string | null } ? Name : never;
}[RouteName];
type Page<Item> = { items: Item[]; nextCursor: string | null };

/** A list that grows a page at a time. It stays on screen while a new filter is being read. */
export function usePages<Name extends PagedRoute>(
  name: Name,
  call: Call<Name> & { query: object },
): UseInfiniteQueryResult<ItemOf<Name>[]> {
  return useInfiniteQuery({
    queryKey: [name, call],
    initialPageParam: undefined as string | undefined,
    queryFn: async ({ pageParam: cursor }) =>
      (await read(name, { ...call, query: { ...call.query, cursor } })) as Page<ItemOf<Name>>,
    getNextPageParam: ({ nextCursor }) => nextCursor,
    select: ({ pages }) => pages.flatMap(({ items }) => items),
    placeholderData: keepPreviousData,
  });
}
