/** Deferred, so that the counter moves as the change commits. A sequence takes no lock. */
const counted = (topic: string, table: string, events: string, when = 'true'): string => `
  CREATE CONSTRAINT TRIGGER count_change AFTER ${events} ON ${table} INITIALLY DEFERRED
    FOR EACH ROW WHEN (${when}) EXECUTE FUNCTION count_change('changes_${topic}');`;

const ANY = 'INSERT OR UPDATE OR DELETE';

export const access = `
  CREATE TABLE credentials (
    id           integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    kind         text NOT NULL CHECK (kind IN ('link', 'session', 'token')),
    hash         bytea NOT NULL UNIQUE,
    holder       jsonb NOT NULL,
    name         text,
    role         text,
    created_at   timestamptz NOT NULL DEFAULT now(),
    expires_at   timestamptz NOT NULL,
    last_used_at timestamptz,
    CHECK ((kind = 'token') = (name IS NOT NULL AND role IS NOT NULL))
  );

  -- Whichever filters are combined, one of these gives the matches in order.
  CREATE INDEX audit_log_by_number ON audit_log (request_number, id);
  CREATE INDEX audit_log_by_job ON audit_log (job, id);
  CREATE INDEX audit_log_by_action ON audit_log (action, id);
  CREATE INDEX audit_log_by_job_action ON audit_log (job, action, id);
  CREATE INDEX audit_log_by_actor ON audit_log ((actor ->> 'email'), id);
  CREATE INDEX audit_log_by_actor_job ON audit_log ((actor ->> 'email'), job, id);
  CREATE INDEX audit_log_by_actor_action ON audit_log ((actor ->> 'email'), action, id);
  CREATE INDEX audit_log_by_all ON audit_log ((actor ->> 'email'), job, action, id);

  ALTER TABLE effects
    ADD id          bigint GENERATED ALWAYS AS IDENTITY,
    ADD workflow_id text,
    ADD run_id      text,
    ADD activity_id text,
    ADD failed_at   timestamptz;
  CREATE INDEX effects_failed ON effects (id) WHERE last_error IS NOT NULL;

  CREATE SEQUENCE changes_requests;
  CREATE SEQUENCE changes_tasks;
  CREATE SEQUENCE changes_analytics;
  CREATE SEQUENCE changes_audit;
  CREATE SEQUENCE changes_operations;
  CREATE FUNCTION count_change() RETURNS trigger LANGUAGE plpgsql AS $$
  BEGIN
    PERFORM nextval(TG_ARGV[0]::regclass);
    RETURN NULL;
  END $$;
  ${[
    counted('requests', 'membership_requests', ANY),
    counted('tasks', 'coding_tasks', ANY),
    counted('tasks', 'transcript_entries', 'INSERT'),
    counted('tasks', 'token_ledger', ANY),
    counted('analytics', 'analytics_terms', ANY),
    counted('analytics', 'analytics_channels', ANY),
    counted('analytics', 'analytics_periods', ANY),
    counted('analytics', 'analytics_reports', ANY),
    counted('analytics', 'analytics_votes', ANY),
    counted('analytics', 'analytics_deletions', ANY),
    counted('audit', 'audit_log', 'INSERT'),
    counted('operations', 'inbox', 'UPDATE', "'parked' IN (OLD.state, NEW.state)"),
    counted('operations', 'effects', 'UPDATE', 'OLD.last_error IS DISTINCT FROM NEW.last_error'),
  ].join('')}
`;
