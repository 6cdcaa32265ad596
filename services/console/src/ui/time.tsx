import { type ReactNode, useSyncExternalStore } from 'react';
import { momentText, relativeText } from '../text/format';

const TICK_MS = 30_000;

function subscribe(notify: () => void): () => void {
  const timer = setInterval(notify, TICK_MS);
  return () => clearInterval(timer);
}

/** "3 hours ago" or "in 2 days", kept current. */
export function Time({ at }: { at: string }): ReactNode {
  const text = useSyncExternalStore(subscribe, () => relativeText(at, Date.now()));
  return (
    <time dateTime={at} title={momentText(at)}>
      {text}
    </time>
  );
}
