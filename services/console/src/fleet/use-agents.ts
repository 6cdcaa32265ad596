import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { type Answer, read } from '../api/calls';

/** Health worsens when nothing happens, which no change announces. */
export function useAgents(): UseQueryResult<Answer<'listAgents'>> {
  return useQuery({
    queryKey: ['listAgents', {}],
    queryFn: () => read('listAgents', {}),
    refetchInterval: 20_000,
  });
}
