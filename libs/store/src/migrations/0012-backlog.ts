const counted = (table: string): string => `
  CREATE CONSTRAINT TRIGGER count_change AFTER INSERT OR UPDATE OR DELETE ON ${table}
    INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION count_change('changes_backlog');`;

export const backlog = `
  CREATE TABLE token_allowances (
    task       integer PRIMARY KEY REFERENCES coding_tasks,
    pool       text NOT NULL,
    share      double precision NOT NULL,
    pool_limit double precision NOT NULL,
    week_limit double precision NOT NULL,
    starved    boolean NOT NULL DEFAULT false
  );

  CREATE TABLE backlog_items (
    number     integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    repository text NOT NULL,
    state      text NOT NULL,
    branch     text,
    item       bytea NOT NULL,
    changed_at timestamptz NOT NULL DEFAULT now()
  );
  CREATE INDEX backlog_items_by_state ON backlog_items (state, changed_at);
  CREATE INDEX backlog_items_by_branch ON backlog_items (branch);

  CREATE TABLE backlog_events (
    id         integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    key        text UNIQUE,
    repository text NOT NULL,
    item       integer REFERENCES backlog_items,
    type       text NOT NULL,
    at         timestamptz NOT NULL,
    details    bytea NOT NULL,
    owed       boolean NOT NULL
  );
  CREATE INDEX backlog_events_by_item ON backlog_events (item, id);
  CREATE INDEX backlog_events_owed ON backlog_events (id) WHERE owed;

  CREATE TABLE backlog_runs (
    task       integer PRIMARY KEY REFERENCES coding_tasks,
    repository text NOT NULL,
    item       integer REFERENCES backlog_items,
    scan       jsonb,
    started_at timestamptz NOT NULL,
    settled    boolean NOT NULL DEFAULT false,
    CHECK ((item IS NULL) <> (scan IS NULL))
  );
  CREATE INDEX backlog_runs_by_item ON backlog_runs (item);
  CREATE INDEX backlog_runs_unsettled ON backlog_runs (task) WHERE NOT settled;

  CREATE TABLE backlog_wanted_scans (
    repository text PRIMARY KEY,
    trigger    text NOT NULL,
    first_at   timestamptz NOT NULL,
    last_at    timestamptz NOT NULL
  );

  CREATE SEQUENCE changes_backlog;
  ${['backlog_items', 'backlog_events', 'backlog_runs'].map(counted).join('')}
`;
