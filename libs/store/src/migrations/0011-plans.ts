export const plans = `
  CREATE TABLE plan_runs (
    number     integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    key        text NOT NULL UNIQUE,
    thread_key text NOT NULL,
    -- A digest of the repository or the checkout.
    target     text NOT NULL,
    -- The machine's task queue, for a run in a checkout.
    queue      text,
    state      text NOT NULL,
    facts      bytea NOT NULL,
    progress   bytea NOT NULL,
    created_at timestamptz NOT NULL DEFAULT now()
  );
  CREATE UNIQUE INDEX plan_one_running ON plan_runs (target) WHERE state = 'running';
  CREATE UNIQUE INDEX plan_one_in_thread ON plan_runs (thread_key) WHERE state = 'running';
  CREATE INDEX plan_runs_by_target ON plan_runs (target, number);

  CREATE TABLE plan_papers (
    task   integer PRIMARY KEY REFERENCES coding_tasks,
    papers bytea NOT NULL
  );

  CREATE TABLE project_memories (
    id    integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    -- Digests of what the project is known by.
    names text[] NOT NULL,
    text  bytea NOT NULL
  );
`;
