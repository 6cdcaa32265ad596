import type {
  AccessLimit,
  Actor,
  MessageRef,
  Place,
  RequestProgress,
  RequestState,
  Subject,
} from '@rookery/schemas';
import type { Generated } from 'kysely';
import type { CredentialsTable } from './access/tables';
import type { AnalyticsTables } from './analytics/tables';
import type { BacklogTables } from './backlog/tables';
import type { CodingTables } from './coding/tables';
import type { FleetTables } from './fleet/tables';
import type { JourneyTables } from './journeys/tables';
import type { Json } from './json-column';
import type { PlansTables } from './plans/tables';

interface InboxTable {
  id: Generated<string>;
  key: string;
  workflow_id: string;
  event: Buffer;
  state: Generated<'waiting' | 'dispatched' | 'parked'>;
  failures: Generated<number>;
  last_error: string | null;
  due_at: Generated<Date>;
  received_at: Generated<Date>;
}

interface EffectsTable {
  id: Generated<string>;
  workflow_id: string | null;
  run_id: string | null;
  activity_id: string | null;
  failed_at: Date | null;
  key: string;
  kind: string;
  done: Generated<boolean>;
  holder: string | null;
  held_until: Date | null;
  sent_at: Date | null;
  sender_pid: number | null;
  result: Buffer | null;
  last_error: string | null;
  forget_at: Date | null;
  created_at: Generated<Date>;
}

/** Someone in chat, or in the console. */
export type AuditActor = Omit<Actor, 'platform'> & { platform: Actor['platform'] | 'console' };

interface AuditLogTable {
  id: Generated<string>;
  key: string;
  at: Generated<Date>;
  job: string;
  action: string;
  request_number: number | null;
  actor: Json<AuditActor | null>;
  details: Json<object>;
}

interface LinkedAccountsTable {
  directory_id: string;
  email: string;
  refresh_token: Buffer;
  refreshed_at: Generated<Date>;
}

export interface MembershipRequestsTable {
  number: Generated<number>;
  key: string;
  change: 'add' | 'remove';
  team_name: string;
  group_id: string;
  subject_email: string;
  subject: Json<Subject>;
  requester_key: string;
  requester: Json<Actor>;
  origin: Json<Place>;
  text: string;
  reason: string | null;
  access_limit: Json<AccessLimit | null>;
  quorum: number;
  state: RequestState;
  progress: Json<Omit<RequestProgress, 'state'>>;
  card: Json<MessageRef | null>;
  version: Generated<number>;
  created_at: Date;
  expires_at: Date;
}

export interface Tables
  extends CodingTables, PlansTables, BacklogTables, FleetTables, AnalyticsTables, JourneyTables {
  credentials: CredentialsTable;
  inbox: InboxTable;
  catch_up_marks: { source: string; caught_up_to: Date };
  effects: EffectsTable;
  audit_log: AuditLogTable;
  linked_accounts: LinkedAccountsTable;
  membership_requests: MembershipRequestsTable;
}
