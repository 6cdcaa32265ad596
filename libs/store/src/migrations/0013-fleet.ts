const counted = (table: string, events: string): string => `
  CREATE CONSTRAINT TRIGGER count_change AFTER ${events} ON ${table} INITIALLY DEFERRED
    FOR EACH ROW EXECUTE FUNCTION count_change('changes_tasks');`;

export const fleet = `
  ALTER TABLE coding_tasks ADD touched_at timestamptz NOT NULL DEFAULT now();
  CREATE FUNCTION touch_task() RETURNS trigger LANGUAGE plpgsql AS $$
  BEGIN
    NEW.touched_at = now();
    RETURN NEW;
  END $$;
  CREATE TRIGGER touch BEFORE UPDATE OF version ON coding_tasks
    FOR EACH ROW EXECUTE FUNCTION touch_task();

  CREATE TABLE fleet_agents (
    number   integer PRIMARY KEY REFERENCES coding_tasks,
    task     integer NOT NULL UNIQUE REFERENCES coding_tasks,
    name     text NOT NULL UNIQUE,
    details  bytea NOT NULL,
    pulse_at timestamptz NOT NULL DEFAULT now()
  );

  CREATE TABLE fleet_crews (
    repository text PRIMARY KEY,
    crew       bytea NOT NULL
  );

  CREATE TABLE fleet_attention (
    number  integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    key     text NOT NULL UNIQUE,
    task    integer NOT NULL REFERENCES coding_tasks,
    is_open boolean NOT NULL DEFAULT true,
    details bytea NOT NULL
  );
  CREATE INDEX fleet_attention_by_task ON fleet_attention (task, number);
  CREATE INDEX fleet_attention_open ON fleet_attention (number) WHERE is_open;

  CREATE TABLE fleet_context (
    number     integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    repository text NOT NULL,
    details    bytea NOT NULL
  );
  ${[
    counted('fleet_agents', 'INSERT OR UPDATE OF task, name, details OR DELETE'),
    counted('fleet_crews', 'INSERT OR UPDATE OR DELETE'),
    counted('fleet_attention', 'INSERT OR UPDATE OR DELETE'),
    counted('fleet_context', 'INSERT OR DELETE'),
  ].join('')}
`;
