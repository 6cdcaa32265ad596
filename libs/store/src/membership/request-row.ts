import type {
  MembershipRequest,
  RequestFacts,
  RequestProgress,
  RequestState,
} from '@rookery/schemas';
import type { Insertable, Selectable } from 'kysely';
import { storableText, toJson } from '../database';
import type { MembershipRequestsTable } from '../tables';

export interface NewRequest {
  /** Names the message and the person in it, so that opening is safe to repeat. */
  key: string;
  /** The same for one person on every platform. */
  requesterKey: string;
  facts: RequestFacts;
  progress: RequestProgress;
}

export function progressColumns({ state, ...progress }: RequestProgress): {
  state: RequestState;
  progress: string;
} {
  return { state, progress: toJson(progress) };
}

export function toRow(request: NewRequest): Insertable<MembershipRequestsTable> {
  const { facts } = request;
  return {
    key: request.key,
    change: facts.change,
    team_name: facts.team.name,
    group_id: facts.team.groupId,
    subject_email: facts.subject.email,
    subject: toJson(facts.subject),
    requester_key: request.requesterKey,
    requester: toJson(facts.requester),
    origin: toJson(facts.origin),
    text: storableText(facts.text),
    reason: facts.reason ? storableText(facts.reason) : null,
    access_limit: facts.limit ? toJson(facts.limit) : null,
    quorum: facts.quorum,
    created_at: new Date(facts.createdAt),
    expires_at: new Date(facts.expiresAt),
    ...progressColumns(request.progress),
  };
}

export function fromRow(row: Selectable<MembershipRequestsTable>): MembershipRequest {
  return {
    ...row.progress,
    state: row.state,
    number: row.number,
    version: row.version,
    card: row.card ?? undefined,
    change: row.change,
    team: { name: row.team_name, groupId: row.group_id },
    subject: row.subject,
    requester: row.requester,
    origin: row.origin,
    text: row.text,
    reason: row.reason ?? undefined,
    limit: row.access_limit ?? undefined,
    quorum: row.quorum,
    createdAt: row.created_at.getTime(),
    expiresAt: row.expires_at.getTime(),
  };
}
