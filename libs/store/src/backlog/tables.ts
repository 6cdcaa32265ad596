import type { BacklogEventType, BacklogRun, BacklogState, ScanTrigger } from '@rookery/schemas';
import type { Generated } from 'kysely';
import type { Json } from '../json-column';

/** Every `Buffer` here is sealed: it holds what people or a model wrote. */
export interface BacklogTables {
  backlog_items: {
    number: Generated<number>;
    repository: string;
    state: BacklogState;
    branch: string | null;
    item: Buffer;
    changed_at: Generated<Date>;
  };
  backlog_events: {
    id: Generated<number>;
    key: string | null;
    repository: string;
    item: number | null;
    type: BacklogEventType;
    at: Date;
    details: Buffer;
    /** Something outside the store must still follow from it. */
    owed: boolean;
  };
  backlog_runs: {
    task: number;
    repository: string;
    item: number | null;
    scan: Json<NonNullable<BacklogRun['scan']> | null>;
    started_at: Date;
    /** Its ending has been taken in. */
    settled: Generated<boolean>;
  };
  backlog_wanted_scans: { repository: string; trigger: ScanTrigger; first_at: Date; last_at: Date };
}
