import {
  actionsFor,
  headlineOf,
  holdOn,
  nextScan,
  percentOfWeek,
  poolOf,
  settingsOf,
  type Situation,
  tokensLeft,
  windowOpensAt,
} from '@rookery/rules/backlog';
import type { BacklogEvent, BacklogItem, BacklogPolicy } from '@rookery/schemas';
import type { BacklogEventView, BacklogItemView } from '@rookery/schemas/api';
import { type Answer, personView, timeView } from '../rest';

export function itemView(
  item: BacklogItem,
  policy: BacklogPolicy,
  tokens: Map<number, number>,
): BacklogItemView {
  const { number, repository, title, notes, category, priority, effort, files, state, retries } =
    item;
  return {
    ...{ number, repository, title, notes, category, priority, effort, files, state, retries },
    addedBy: item.addedBy ? personView(item.addedBy) : null,
    pinned: item.position !== undefined,
    requested: item.requested ?? false,
    feedback: item.feedback ?? null,
    tokens: tokens.get(number) ?? 0,
    task: item.task ?? null,
    branch: item.branch ?? null,
    commit: item.commit ?? null,
    pull: item.pull ?? null,
    actions: actionsFor(item, settingsOf(policy, repository)),
    createdAt: timeView(item.createdAt),
  };
}

export function eventView(event: BacklogEvent): BacklogEventView {
  const { id, type, repository, item = null, title = null, text = null, task = null } = event;
  return {
    id,
    type,
    repository,
    item,
    title,
    text,
    task,
    at: timeView(event.at),
    headline: headlineOf(event),
  };
}

export function budgetView(situation: Situation): Answer<'getBacklogBudget'> {
  const { policy, usage, now, activity } = situation;
  return {
    weeklyTokens: policy.weeklyTokens,
    ceiling: percentOfWeek(policy, policy.ceiling),
    reserve: percentOfWeek(policy, policy.reserve),
    used: usage?.used ?? null,
    reserved: usage?.reserved ?? null,
    left: tokensLeft(policy, usage),
    repositories: policy.repositories.map((settings) => {
      const own = usage && (usage.pools.get(poolOf(settings)) ?? { used: 0, reserved: 0 });
      const opensAt = windowOpensAt(settings, now);
      const scan = nextScan(settings, activity.get(settings.name));
      return {
        name: settings.name,
        ceiling: percentOfWeek(policy, settings.ceiling),
        used: own?.used ?? null,
        reserved: own?.reserved ?? null,
        left: tokensLeft(policy, usage, settings),
        hold: holdOn(situation, settings) ?? null,
        opensAt: opensAt > now && Number.isFinite(opensAt) ? timeView(opensAt) : null,
        nextScanAt: scan ? timeView(Math.max(now, scan.at)) : null,
      };
    }),
  };
}
