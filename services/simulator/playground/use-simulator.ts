import { useCallback, useEffect, useMemo, useRef, useState } from 'react';
import type { Action, Outcome, Snapshot } from '../src/playground/protocol';

export type Act = (action: Action) => Promise<Outcome>;

const POLL_MS = 400;

/** Polls, which needs no reconnecting when the stack restarts. */
export function useSimulator(): { snapshot?: Snapshot; online: boolean; act: Act } {
  // Held as text, so that an unchanged answer renders nothing.
  const [json, setJson] = useState<string>();
  const [online, setOnline] = useState(true);
  const order = useRef({ asked: 0, shown: 0 });

  const refresh = useCallback(async () => {
    const turn = ++order.current.asked;
    const text = await fetch('/playground/state')
      .then((response) => (response.ok ? response.text() : undefined))
      .catch(() => undefined);
    if (turn < order.current.shown) return;
    order.current.shown = turn;
    setOnline(text !== undefined);
    if (text !== undefined) setJson(text);
  }, []);

  useEffect(() => {
    void refresh();
    const timer = setInterval(() => void refresh(), POLL_MS);
    return () => clearInterval(timer);
  }, [refresh]);

  const act: Act = async (action) => {
    const outcome: Outcome = await fetch('/playground/actions', {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(action),
    })
      .then((response) => response.json())
      .catch(() => ({ problem: 'The simulator did not answer.' }));
    await refresh();
    return outcome;
  };

  const snapshot = useMemo((): Snapshot | undefined => json && JSON.parse(json), [json]);
  return { snapshot, online, act };
}

/** An `act` that keeps its latest outcome, for a pane to show. */
export function useOutcome(act: Act): {
  outcome: Outcome;
  send(action: Action): void;
  clear(): void;
} {
  const [outcome, setOutcome] = useState<Outcome>({});
  const clear = () => setOutcome({});
  const send = (action: Action) => {
    clear();
    void act(action).then(setOutcome);
  };
  return { outcome, send, clear };
}
