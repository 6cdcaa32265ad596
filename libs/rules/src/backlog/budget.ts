import type { Allowance, BacklogPolicy, BacklogRepository, WeekUsage } from '@rookery/schemas';

export function percentOfWeek({ weeklyTokens }: BacklogPolicy, percent: number): number {
  return Math.floor((weeklyTokens * percent) / 100);
}

export function poolOf({ name }: BacklogRepository): string {
  return `backlog:${name}`;
}

function weekLimit(policy: BacklogPolicy, reserve: number): number {
  return percentOfWeek(policy, policy.ceiling - reserve);
}

export function allowanceFor(
  policy: BacklogPolicy,
  settings: BacklogRepository,
  share: number,
): Allowance {
  return {
    pool: poolOf(settings),
    share,
    poolLimit: percentOfWeek(policy, settings.ceiling),
    weekLimit: weekLimit(policy, settings.reserve),
  };
}

/** Weekly tokens × ceiling − used − reserve, less what running tasks hold. Unknown use leaves none. */
export function tokensLeft(
  policy: BacklogPolicy,
  usage: WeekUsage | undefined,
  settings?: BacklogRepository,
): number {
  if (!usage) return 0;
  const ofAll = weekLimit(policy, (settings ?? policy).reserve) - usage.used - usage.reserved;
  if (!settings) return Math.max(0, ofAll);
  const { used = 0, reserved = 0 } = usage.pools.get(poolOf(settings)) ?? {};
  return Math.max(0, Math.min(ofAll, percentOfWeek(policy, settings.ceiling) - used - reserved));
}
