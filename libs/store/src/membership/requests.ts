import type { MembershipRequest, MessageRef, RequestProgress, RequestStep } from '@rookery/schemas';
import { sql } from 'kysely';
import { AuditLog } from '../audit-log';
import { type Database, fromNow, toJson } from '../database';
import { fromRow, type NewRequest, progressColumns, toRow } from './request-row';

const HOUR_MS = 3_600_000;
const LARGEST_NUMBER = 2 ** 31 - 1;

export type Opening =
  { outcome: 'opened' | 'in-progress'; request: MembershipRequest } | { outcome: 'rate-limited' };

export interface RequestFilter {
  number?: number;
  subjectEmails?: string[];
  /** Matches the requests of this person, and those for this team. */
  visibleTo: { requesterKey: string; groupId?: string };
}

/** Membership requests. Every change is written together with its audit entry. */
export class MembershipRequests {
  constructor(private readonly database: Database) {}

  async open(draft: NewRequest, requestsPerHour: number): Promise<Opening> {
    const row = toRow(draft);
    return this.database.transaction().execute(async (transaction): Promise<Opening> => {
      // Always requester first, then subject: one order, so no deadlock.
      for (const [space, name] of [row.requester_key, row.subject_email].entries()) {
        await sql`SELECT pg_advisory_xact_lock(${space}, hashtext(${name}))`.execute(transaction);
      }
      const requests = transaction.selectFrom('membership_requests');

      const existing = await requests
        .selectAll()
        .where(
          sql<boolean>`key = ${row.key} OR (group_id = ${row.group_id}
            AND subject_email = ${row.subject_email} AND state IN ('pending', 'approved'))`,
        )
        .orderBy(sql`key = ${row.key}`, 'desc')
        .executeTakeFirst();
      if (existing) {
        const outcome = existing.key === row.key ? 'opened' : 'in-progress';
        return { outcome, request: fromRow(existing) };
      }

      const { recent } = await requests
        .select(sql<number>`count(*)::int`.as('recent'))
        .where('requester_key', '=', row.requester_key)
        .where('created_at', '>', fromNow(-HOUR_MS))
        .executeTakeFirstOrThrow();
      if (recent >= requestsPerHour) return { outcome: 'rate-limited' };

      const insert = transaction.insertInto('membership_requests').values(row).returningAll();
      const request = fromRow(await insert.executeTakeFirstOrThrow());
      const { requester, change, team, subject, reason, limit, quorum } = draft.facts;
      await new AuditLog(transaction).append({
        key: draft.key,
        job: 'membership',
        action: 'open',
        requestNumber: request.number,
        actor: requester,
        details: { change, team, subject, reason, limit, quorum },
      });
      return { outcome: 'opened', request };
    });
  }

  /**
   * Takes one step under a row lock, unless `key` has been taken before or `advance` finds that
   * it no longer applies. Returns the request as it then stands.
   */
  async takeStep(
    number: number,
    key: string,
    step: RequestStep,
    advance: (request: MembershipRequest, step: RequestStep) => RequestProgress | undefined,
  ): Promise<MembershipRequest> {
    return this.database.transaction().execute(async (transaction) => {
      const current = fromRow(
        await byNumber(transaction, number).forUpdate().executeTakeFirstOrThrow(),
      );
      const next = advance(current, step);
      if (!next) return current;

      const { type, by, ...details } = { by: undefined, ...step };
      const isNew = await new AuditLog(transaction).append({
        key,
        job: 'membership',
        action: type,
        requestNumber: number,
        actor: by,
        details: { ...details, state: next.state },
      });
      if (!isNew) return current;

      const update = transaction
        .updateTable('membership_requests')
        .set({ ...progressColumns(next), version: current.version + 1 })
        .where('number', '=', number)
        .returningAll();
      return fromRow(await update.executeTakeFirstOrThrow());
    });
  }

  async setCard(number: number, card: MessageRef): Promise<void> {
    await this.database
      .updateTable('membership_requests')
      .set({ card: toJson(card) })
      .where('number', '=', number)
      .execute();
  }

  async get(number: number): Promise<MembershipRequest> {
    return fromRow(await byNumber(this.database, number).executeTakeFirstOrThrow());
  }

  async find(number: number): Promise<MembershipRequest | undefined> {
    if (number > LARGEST_NUMBER) return undefined;
    const row = await byNumber(this.database, number).executeTakeFirst();
    return row && fromRow(row);
  }

  async findByKey(key: string): Promise<MembershipRequest | undefined> {
    const query = this.database
      .selectFrom('membership_requests')
      .selectAll()
      .where('key', '=', key);
    const row = await query.executeTakeFirst();
    return row && fromRow(row);
  }

  /** Open requests first, then the newest. */
  async list(filter: RequestFilter, limit: number): Promise<MembershipRequest[]> {
    const { number, subjectEmails, visibleTo } = filter;
    let query = this.database
      .selectFrom('membership_requests')
      .selectAll()
      .where(
        sql<boolean>`(requester_key = ${visibleTo.requesterKey}
          OR group_id = ${visibleTo.groupId ?? null})`,
      );
    if (number !== undefined) query = query.where(sql<boolean>`number = ${number}::numeric`);
    if (subjectEmails) query = query.where(sql<boolean>`subject_email = ANY(${subjectEmails})`);
    const rows = await query
      .orderBy(sql`state IN ('pending', 'approved', 'active')`, 'desc')
      .orderBy('number', 'desc')
      .limit(limit)
      .execute();
    return rows.map(fromRow);
  }

  /** The last request that changed this person's membership of this team. */
  async latestChange(groupId: string, email: string): Promise<MembershipRequest | undefined> {
    const row = await this.database
      .selectFrom('membership_requests')
      .selectAll()
      .where('group_id', '=', groupId)
      .where('subject_email', '=', email)
      .where('state', 'in', ['added', 'removed', 'active', 'ended'])
      .orderBy('number', 'desc')
      .limit(1)
      .executeTakeFirst();
    return row && fromRow(row);
  }
}

function byNumber(database: Database, number: number) {
  return database.selectFrom('membership_requests').selectAll().where('number', '=', number);
}
