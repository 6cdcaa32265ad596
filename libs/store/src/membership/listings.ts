import type { MembershipRequest, RequestState } from '@rookery/schemas';
import { type RawBuilder, sql } from 'kysely';
import { type Database, fromNow, toJson } from '../database';
import { fromRow } from './request-row';

export interface RequestQuery {
  state?: RequestState | 'blocked';
  team?: string;
  search?: string;
  endingBefore?: number;
}

/** Whose decision is wanted. */
export interface Decider {
  key: string;
  addresses: string[];
  teams: { groupId: string; onlyIfEscalated: boolean; allowSelfApproval: boolean }[];
}

export interface Some<Item> {
  total: number;
  items: Item[];
}

type Condition = RawBuilder<boolean>;

export const BLOCKED = sql<boolean>`state IN ('approved', 'active') AND progress ? 'problem'`;
const ENDS_AT = sql<number>`(progress -> 'accessEndsAt')::float8`;

/** Requests as the console lists them. */
export class RequestListings {
  constructor(private readonly database: Database) {}

  /** Newest first. */
  page(
    query: RequestQuery,
    before: string | undefined,
    limit: number,
  ): Promise<MembershipRequest[]> {
    const { state, team, search, endingBefore } = query;
    const conditions = [
      state && (state === 'blocked' ? BLOCKED : sql`state = ${state}`),
      team && sql`team_name = ${team}`,
      search && sql`strpos(search_text, lower(${search})) > 0`,
      endingBefore && endsBefore(endingBefore),
      before && sql`number < ${before}::bigint`,
    ].filter(Boolean);
    return this.#first(
      sql`${sql.join([sql`true`, ...conditions], sql` AND `)}`,
      sql`number DESC`,
      limit,
    );
  }

  /** Oldest first, as those have waited longest. */
  waitingFor({ key, addresses, teams }: Decider, limit: number): Promise<Some<MembershipRequest>> {
    const groups = (matching: (team: Decider['teams'][number]) => boolean): Condition =>
      sql`group_id = ANY(${teams.filter(matching).map(({ groupId }) => groupId)})`;
    const approvals = addresses.map((email) => toJson([{ email }]));
    return this.#some(
      sql`state = 'pending'
        AND (${groups((team) => !team.onlyIfEscalated)}
          OR ${groups((team) => team.onlyIfEscalated)} AND progress @> '{"escalated": true}')
        AND (${groups((team) => team.allowSelfApproval)}
          OR requester_key <> ${key} AND subject_email <> ALL(${addresses}))
        AND NOT progress -> 'approvals' @> ANY(${approvals}::jsonb[])`,
      sql`number`,
      limit,
    );
  }

  endingBefore(time: number, limit: number): Promise<Some<MembershipRequest>> {
    return this.#some(endsBefore(time), ENDS_AT, limit);
  }

  /** The blocked ones first, as they still wait for someone. */
  failedWithin(ms: number, limit: number): Promise<Some<MembershipRequest>> {
    return this.#some(
      sql`${BLOCKED} OR state = 'failed' AND created_at > ${fromNow(-ms)}`,
      sql`state = 'failed', number DESC`,
      limit,
    );
  }

  async #some(
    condition: Condition,
    order: RawBuilder<unknown>,
    limit: number,
  ): Promise<Some<MembershipRequest>> {
    const [items, { total }] = await Promise.all([
      this.#first(condition, order, limit),
      this.database
        .selectFrom('membership_requests')
        .select(sql<number>`count(*)::int`.as('total'))
        .where(condition)
        .executeTakeFirstOrThrow(),
    ]);
    return { total, items };
  }

  /** The numbers are chosen first, which an index alone can often do. */
  async #first(
    condition: Condition,
    order: RawBuilder<unknown>,
    limit: number,
  ): Promise<MembershipRequest[]> {
    const requests = this.database.selectFrom('membership_requests').orderBy(order);
    const numbers = requests.select('number').where(condition).limit(limit);
    return (await requests.selectAll().where('number', 'in', numbers).execute()).map(fromRow);
  }
}

function endsBefore(time: number): Condition {
  return sql`state = 'active' AND ${ENDS_AT} < ${time}`;
}
