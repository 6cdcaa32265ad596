export const foundation = `
  CREATE TABLE inbox (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    key         text NOT NULL UNIQUE,
    workflow_id text NOT NULL,
    event       bytea NOT NULL,
    state       text NOT NULL DEFAULT 'waiting' CHECK (state IN ('waiting', 'dispatched', 'parked')),
    failures    integer NOT NULL DEFAULT 0,
    last_error  text,
    due_at      timestamptz NOT NULL DEFAULT now(),
    received_at timestamptz NOT NULL DEFAULT now()
  );
  CREATE INDEX inbox_backlog ON inbox (state, id) WHERE state <> 'dispatched';
  CREATE INDEX inbox_order ON inbox (workflow_id, id) WHERE state = 'waiting';

  CREATE TABLE effects (
    key        text PRIMARY KEY,
    kind       text NOT NULL,
    done       boolean NOT NULL DEFAULT false,
    holder     uuid,
    held_until timestamptz,
    sent_at    timestamptz,
    result     bytea,
    last_error text,
    forget_at  timestamptz,
    created_at timestamptz NOT NULL DEFAULT now()
  );

  CREATE TABLE audit_log (
    id             bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    key            text NOT NULL UNIQUE,
    at             timestamptz NOT NULL DEFAULT clock_timestamp(),
    job            text NOT NULL,
    action         text NOT NULL,
    request_number integer,
    actor          jsonb,
    details        jsonb NOT NULL
  );
  CREATE INDEX audit_log_by_request ON audit_log (job, request_number, id);

  CREATE FUNCTION refuse_audit_change() RETURNS trigger LANGUAGE plpgsql AS $$
  BEGIN
    RAISE EXCEPTION 'The audit log is append-only: % is not allowed', TG_OP;
  END $$;
  CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON audit_log
    FOR EACH STATEMENT EXECUTE FUNCTION refuse_audit_change();
  -- ALWAYS: an ordinary trigger is skipped under session_replication_role = replica.
  ALTER TABLE audit_log ENABLE ALWAYS TRIGGER append_only;

  CREATE TABLE linked_accounts (
    directory_id  text PRIMARY KEY,
    email         text NOT NULL,
    refresh_token bytea NOT NULL,
    refreshed_at  timestamptz NOT NULL DEFAULT now()
  );
`;
