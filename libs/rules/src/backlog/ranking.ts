import type {
  BacklogItem,
  BacklogPolicy,
  Category,
  Effort,
  RepositoryActivity,
} from '@rookery/schemas';

const DAY_MS = 86_400_000;
const WEIGHTS: Record<Category, number> = {
  security: 5,
  tests: 3,
  'tech-debt': 2,
  performance: 2,
  feature: 1.5,
  dx: 1.5,
  general: 1.5,
  observability: 1.5,
  docs: 1,
};
const COSTS: Record<Effort, number> = { small: 1, medium: 1.5, large: 2.5 };

/** All that the order depends on. */
export interface Board {
  policy: BacklogPolicy;
  now: number;
  pending: BacklogItem[];
  activity: Map<string, RepositoryActivity>;
}

const urgency = (priority: number): number => 6 - priority;
/** Grows from 1 to 2 over `span`. */
const boost = (elapsed: number, span: number): number =>
  1 + Math.min(Math.max(elapsed, 0) / span, 1);

function itemScore({ priority, category, effort, createdAt }: BacklogItem, now: number): number {
  return (
    (urgency(priority) * WEIGHTS[category] * boost(now - createdAt, 30 * DAY_MS)) / COSTS[effort]
  );
}

function repositoryScores({ policy, now, pending, activity }: Board): Map<string, number> {
  return new Map(
    policy.repositories.map(({ name, priority }) => {
      const { lastWorkAt = -Infinity, workedToday = 0 } = activity.get(name) ?? {};
      const waiting = pending.filter(({ repository }) => repository === name).length;
      const need = urgency(priority) * boost(now - lastWorkAt, 2 * DAY_MS) * Math.log2(2 + waiting);
      return [name, need / (1 + workedToday)];
    }),
  );
}

/** What people asked for, then the manual order, then by repository, and within one by item. */
export function queueOf(board: Board): BacklogItem[] {
  const scores = repositoryScores(board);
  const scoreOf = ({ repository }: BacklogItem): number => scores.get(repository) ?? 0;
  const placeOf = ({ position }: BacklogItem): number => position ?? Number.MAX_SAFE_INTEGER;
  return board.pending.toSorted(
    (a, b) =>
      Number(b.requested ?? false) - Number(a.requested ?? false) ||
      placeOf(a) - placeOf(b) ||
      scoreOf(b) - scoreOf(a) ||
      itemScore(b, board.now) - itemScore(a, board.now) ||
      a.number - b.number,
  );
}

/** The new manual order: all that is down to the moved item, and all that was pinned before. */
export function pinnedAfterMove(
  queue: BacklogItem[],
  moved: BacklogItem,
  before: number | null,
): BacklogItem[] {
  const others = queue.filter(({ number }) => number !== moved.number);
  const index =
    before === null ? others.length : others.findIndex(({ number }) => number === before);
  return others
    .toSpliced(index, 0, moved)
    .filter(({ position }, place) => place <= index || position !== undefined);
}
