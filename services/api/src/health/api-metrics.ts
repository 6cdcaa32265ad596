import type { Policy } from '@rookery/schemas';
import type { Store } from '@rookery/store';
import { Gauge, Registry } from 'prom-client';
import type { Listeners } from './listeners';

const HELP = {
  sockets_down: "This process's connections to Slack's socket and Discord's gateway that are down.",
  database_up: 'Whether PostgreSQL answered this scrape.',
  inbox_waiting: 'Events that are stored, and not yet with Temporal.',
  inbox_parked: 'Events that could not be dispatched.',
  inbox_lag_seconds: 'The age of the oldest event that waits.',
  requests_pending: 'Membership requests that wait for a decision.',
  requests_blocked: 'Membership requests that wait for an operator.',
  tasks_running: 'Coding tasks that have not ended.',
  effects_failing: 'Effects whose latest attempt failed.',
  budget_used_ratio: 'The share of the weekly token budget that is spent.',
};

export async function apiMetrics(
  store: Store,
  { coding }: Policy,
  listeners: Listeners,
): Promise<string> {
  const stored = await read(store, coding?.budget.weeklyTokens).catch(() => ({ database_up: 0 }));
  const values = { ...stored, sockets_down: listeners.countDown() };
  const registry = new Registry();
  for (const [name, value] of Object.entries(values)) {
    const help = HELP[name as keyof typeof HELP];
    new Gauge({ name: `rookery_${name}`, help, registers: [registry] }).set(value);
  }
  return registry.metrics();
}

/** From PostgreSQL, so every replica reports the same. Without it they are absent, not stale. */
async function read(
  store: Store,
  weeklyTokens = Infinity,
): Promise<Record<Exclude<keyof typeof HELP, 'sockets_down'>, number>> {
  const [inbox, gauges] = [await store.inbox.backlog(), await store.gauges()];
  return {
    database_up: 1,
    inbox_waiting: inbox.waiting,
    inbox_parked: inbox.parked,
    inbox_lag_seconds: gauges.inboxLagSeconds,
    requests_pending: gauges.pendingRequests,
    requests_blocked: gauges.blockedRequests,
    tasks_running: gauges.runningTasks,
    effects_failing: await store.effects.countFailed(),
    budget_used_ratio: (await store.tokenLedger.spentThisWeek()) / weeklyTokens,
  };
}
