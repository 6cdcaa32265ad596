import type {
  BacklogItem,
  BacklogPolicy,
  BacklogRepository,
  BacklogRun,
  ForgeEvent,
  Hold,
  RepositoryActivity,
  ScanTrigger,
  WeekUsage,
} from '@rookery/schemas';
import { heldUntil, isNewlyRequested, restsUntil } from './blocks';
import { tokensLeft } from './budget';
import { type Board, queueOf } from './ranking';
import { opensAt } from './window';

const HOUR_MS = 3_600_000;
const SCAN_EVERY_MS: Record<string, number> = {
  '6h': 6 * HOUR_MS,
  '12h': 12 * HOUR_MS,
  daily: 24 * HOUR_MS,
};
/** Pushes that never pause put their scan off for only this many quiet periods. */
const MOST_QUIET_PERIODS = 10;

export interface Situation extends Board {
  running: BacklogRun[];
  /** Undefined if the ledger could not be read. */
  usage: WeekUsage | undefined;
}

export type Start = { settings: BacklogRepository } & (
  { item: BacklogItem } | { scan: ScanTrigger }
);

export function settingsOf(policy: BacklogPolicy, name: string): BacklogRepository | undefined {
  return policy.repositories.find((each) => each.name === name);
}

/** Only the base branch is scanned, and Rookery never pushes to that. */
export function startsScan(
  { scan, repository }: BacklogRepository,
  { repo, branch, change }: ForgeEvent,
): boolean {
  if (change.kind !== 'push' || repository.github?.toLowerCase() !== repo.toLowerCase())
    return false;
  return (
    scan.includes('push') && (repository.base ? branch === repository.base : change.isDefaultBranch)
  );
}

export function nextScan(
  { scan, pushQuiet }: BacklogRepository,
  { lastScanAt = 0, wantedScan }: Partial<RepositoryActivity> = {},
): { at: number; trigger: ScanTrigger } | undefined {
  const due = scan.flatMap((when): { at: number; trigger: ScanTrigger }[] => {
    const every = SCAN_EVERY_MS[when];
    return every ? [{ at: lastScanAt + every, trigger: 'schedule' }] : [];
  });
  if (wantedScan) {
    const { trigger, firstAt, lastAt } = wantedScan;
    const quiet = trigger === 'push' ? pushQuiet : 0;
    due.push({ trigger, at: Math.min(lastAt + quiet, firstAt + MOST_QUIET_PERIODS * quiet) });
  }
  return due.sort((a, b) => a.at - b.at)[0];
}

/** Why a repository may not start an item now. Those that people ask for need only the budget. */
export function holdOn(
  { policy, usage, now, pending }: Situation,
  settings: BacklogRepository,
): Hold | undefined {
  if (!usage) return 'unknown-usage';
  if (heldUntil(pending, settings.name) > now) return 'blocked';
  if (settings.work === 'manual') return 'manual';
  if (windowOpensAt(settings, now) > now) return 'window';
  return tokensLeft(policy, usage, settings) < settings.taskTokens ? 'budget' : undefined;
}

export function windowOpensAt({ work, window }: BacklogRepository, now: number): number {
  return work === 'window' && window ? opensAt(window, now) : now;
}

/** All that would start now if there were tokens for it, best first. */
export function candidates(situation: Situation): Start[] {
  const { policy, now, running, activity, pending } = situation;
  const [scans, work] = [running.filter(({ scan }) => scan), running.filter(({ scan }) => !scan)];
  const countIn = (runs: BacklogRun[], name: string): number =>
    runs.filter(({ repository }) => repository === name).length;

  const dueScans = policy.repositories.flatMap((settings) => {
    const next = nextScan(settings, activity.get(settings.name));
    const isDue = next && next.at <= now && countIn(scans, settings.name) === 0;
    return isDue ? [{ settings, scan: next.trigger, at: next.at }] : [];
  });
  const open = new Set(
    policy.repositories.filter((each) => each.work !== 'manual' && windowOpensAt(each, now) <= now),
  );
  const held = new Set(
    policy.repositories.map(({ name }) => name).filter((name) => heldUntil(pending, name) > now),
  );
  const items = queueOf(situation).flatMap((item) => {
    if (restsUntil(item) > now || (held.has(item.repository) && !isNewlyRequested(item))) return [];
    const settings = settingsOf(policy, item.repository);
    const hasRoom = settings && countIn(work, settings.name) < settings.concurrency;
    return hasRoom && (item.requested || open.has(settings)) ? [{ settings, item }] : [];
  });
  return [
    ...(scans.length < policy.concurrency ? dueScans.sort((a, b) => a.at - b.at) : []),
    ...(work.length < policy.concurrency ? items : []),
  ];
}

export function shareOf(start: Start): number {
  return 'scan' in start ? start.settings.scanTokens : start.settings.taskTokens;
}

export function isAffordable({ policy, usage }: Situation, start: Start): boolean {
  return shareOf(start) <= tokensLeft(policy, usage, start.settings);
}

/** Until the clock next brings something. Tokens come back unannounced, so it is an hour at most. */
export function restMs({ policy, now, activity, pending }: Situation): number {
  const moments = policy.repositories.flatMap((settings) => [
    nextScan(settings, activity.get(settings.name))?.at ?? now,
    windowOpensAt(settings, now),
    heldUntil(pending, settings.name),
  ]);
  moments.push(...pending.map(restsUntil));
  return Math.min(HOUR_MS, ...moments.filter((at) => at > now).map((at) => at - now));
}
