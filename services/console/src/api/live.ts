import { pathOf, type RouteName, type Topic, TOPICS } from '@rookery/schemas/api';
import type { Query } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { queries } from './queries';

const PAUSE_MS = 500;
const RECONNECT_MS = 3000;

const READERS: Record<Topic, RouteName[]> = {
  requests: ['getOverview', 'listRequests', 'getRequest'],
  tasks: [
    'getOverview',
    'listTasks',
    'getTask',
    'readTranscript',
    'readDiff',
    'listAgents',
    'listAttention',
    'getSharedKnowledge',
    'getBacklogBudget',
  ],
  backlog: [
    'getBacklog',
    'getBacklogItem',
    'getBacklogBudget',
    'listBacklogScans',
    'listBacklogNotices',
  ],
  analytics: [
    'listAnalyticsTeams',
    'listScores',
    'getLatestReport',
    'listChannels',
    'getTerms',
    'getReportMail',
  ],
  // A refused decision changes no request, but is part of its timeline.
  audit: ['listAudit', 'getRequest', 'listTokens'],
  operations: ['getOverview', 'listParkedEvents', 'listFailedEffects'],
};

const stale = new Set<unknown>();
let refreshing = false;

/** Reads topics again, one round at a time, so that a burst of changes costs few calls. */
export function refresh(topics: readonly Topic[] = TOPICS): void {
  for (const name of topics.flatMap((topic) => READERS[topic])) stale.add(name);
  if (!refreshing) void readStale();
}

async function readStale(): Promise<void> {
  refreshing = true;
  while (stale.size > 0) {
    const names = new Set(stale);
    stale.clear();
    const predicate = ({ queryKey }: Query): boolean => names.has(queryKey[0]);
    // A read that is under way may have started before the change. Let it end, then read again.
    await queries.refetchQueries({ predicate, fetchStatus: 'fetching' }, { cancelRefetch: false });
    await queries.invalidateQueries({ predicate });
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  }
  refreshing = false;
}

/** Keeps what is on screen current. False while the stream is broken. */
export function useLiveChanges(): boolean {
  const [connected, setConnected] = useState(true);

  useEffect(() => {
    let source: EventSource | undefined;
    let timer: ReturnType<typeof setTimeout> | undefined;

    function disconnect(): void {
      source?.close();
      clearTimeout(timer);
    }

    function connect(): void {
      disconnect();
      // Over HTTP/1.1 a browser allows six connections to a host, which idle tabs would use up.
      if (document.hidden) return;
      source = new EventSource(pathOf('watchChanges', {}));
      source.addEventListener('open', () => {
        setConnected(true);
        refresh(); // Nothing is replayed.
      });
      source.addEventListener('change', ({ data }: MessageEvent<string>) =>
        refresh(TOPICS.filter((topic) => topic === data)),
      );
      // A browser gives up for good on an error status, and does not say which it was.
      source.addEventListener('error', () => {
        disconnect();
        setConnected(false);
        void queries.invalidateQueries({ queryKey: ['getMe'] });
        timer = setTimeout(connect, RECONNECT_MS);
      });
    }

    connect();
    document.addEventListener('visibilitychange', connect);
    return () => {
      document.removeEventListener('visibilitychange', connect);
      disconnect();
    };
  }, []);

  return connected;
}
