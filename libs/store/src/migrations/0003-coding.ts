export const coding = `
  CREATE TABLE coding_tasks (
    number      integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    key         text NOT NULL UNIQUE,
    thread_key  text NOT NULL,
    repository  text NOT NULL,
    pull_number integer,
    state       text NOT NULL,
    facts       bytea NOT NULL,
    progress    bytea NOT NULL,
    checkpoint  bytea,
    red_files   bytea,
    version     integer NOT NULL DEFAULT 0,
    created_at  timestamptz NOT NULL DEFAULT now()
  );
  CREATE UNIQUE INDEX coding_one_running ON coding_tasks (thread_key) WHERE state = 'running';
  CREATE INDEX coding_by_thread ON coding_tasks (thread_key, number);
  CREATE INDEX coding_by_pull ON coding_tasks (repository, pull_number);

  CREATE TABLE coding_branches (
    repository text NOT NULL,
    branch     text NOT NULL,
    task       integer NOT NULL REFERENCES coding_tasks,
    PRIMARY KEY (repository, branch)
  );

  CREATE TABLE coding_messages (
    id   bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    key  text NOT NULL UNIQUE,
    task integer NOT NULL REFERENCES coding_tasks,
    text bytea NOT NULL,
    read boolean NOT NULL DEFAULT false
  );
  CREATE INDEX coding_messages_unread ON coding_messages (task) WHERE NOT read;

  CREATE TABLE transcript_entries (
    task         integer NOT NULL REFERENCES coding_tasks,
    position     integer NOT NULL,
    at           timestamptz NOT NULL DEFAULT now(),
    entry        bytea NOT NULL,
    whole_output bytea,
    PRIMARY KEY (task, position)
  );
  CREATE FUNCTION refuse_transcript_change() RETURNS trigger LANGUAGE plpgsql AS $$
  BEGIN
    RAISE EXCEPTION 'A transcript is append-only';
  END $$;
  CREATE TRIGGER append_only BEFORE UPDATE ON transcript_entries
    FOR EACH STATEMENT EXECUTE FUNCTION refuse_transcript_change();

  CREATE TABLE token_ledger (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    task        integer NOT NULL REFERENCES coding_tasks,
    at          timestamptz NOT NULL DEFAULT now(),
    model       text NOT NULL,
    charged     integer NOT NULL,
    input       integer,
    output      integer,
    cache_read  integer,
    cache_write integer
  );
  CREATE INDEX token_ledger_by_task ON token_ledger (task);
  CREATE INDEX token_ledger_by_time ON token_ledger (at) INCLUDE (charged);
`;
