// docs/privacy.md explains every column here, and a test holds it to that.
export const analytics = `
  CREATE TABLE analytics_terms (
    version     integer NOT NULL,
    admin       text NOT NULL,
    accepted_at timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (version, admin)
  );

  CREATE TABLE analytics_channels (
    id               integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    platform         text NOT NULL,
    channel          text NOT NULL,
    name             text NOT NULL,
    place            jsonb,
    team             text NOT NULL,
    mode             text NOT NULL CHECK (mode IN ('aggregate', 'detailed')),
    refined          boolean NOT NULL DEFAULT false,
    enabled          boolean NOT NULL,
    paused           boolean NOT NULL DEFAULT false,
    changed_at       timestamptz NOT NULL,
    imported_members integer NOT NULL DEFAULT 0,
    terms_version    integer NOT NULL,
    admin            text NOT NULL,
    UNIQUE (platform, channel),
    UNIQUE (id, mode),
    FOREIGN KEY (terms_version, admin) REFERENCES analytics_terms
  );

  CREATE TABLE analytics_signals (
    team       text NOT NULL,
    channel    integer NOT NULL REFERENCES analytics_channels ON DELETE CASCADE,
    type       text NOT NULL,
    severity   text NOT NULL,
    confidence numeric(2, 1) NOT NULL,
    day        date NOT NULL,
    times      integer NOT NULL,
    PRIMARY KEY (team, day, channel, type, severity, confidence)
  );

  -- Whatever holds a pseudonym hangs from the key that made it, and is erased with that key.
  CREATE TABLE analytics_keys (
    day    date PRIMARY KEY,
    secret bytea NOT NULL
  );
  CREATE TABLE analytics_tracking (
    channel   integer NOT NULL,
    mode      text NOT NULL,
    pseudonym text NOT NULL,
    key_day   date NOT NULL REFERENCES analytics_keys ON DELETE CASCADE,
    state     json NOT NULL,
    sweep_at  timestamptz NOT NULL,
    link      text CHECK (link IS NULL OR mode = 'detailed'),
    PRIMARY KEY (channel, pseudonym),
    FOREIGN KEY (channel, mode) REFERENCES analytics_channels (id, mode) ON DELETE CASCADE
  );
  -- Every message rewrites a state, which is never searched: jsonb and compression would only cost.
  ALTER TABLE analytics_tracking ALTER state SET STORAGE EXTERNAL;
  CREATE TABLE analytics_authors (
    channel   integer NOT NULL REFERENCES analytics_channels ON DELETE CASCADE,
    day       date NOT NULL,
    pseudonym text NOT NULL,
    key_day   date NOT NULL REFERENCES analytics_keys ON DELETE CASCADE,
    messages  integer NOT NULL,
    PRIMARY KEY (channel, day, pseudonym)
  );

  -- The foreign keys of these two admit no row for a channel in aggregate mode.
  CREATE TABLE analytics_messages (
    channel    integer NOT NULL,
    mode       text NOT NULL DEFAULT 'detailed' CHECK (mode = 'detailed'),
    message    text NOT NULL,
    thread     text,
    author     text,
    mentions   text[] NOT NULL,
    text       bytea,
    posted_at  timestamptz NOT NULL,
    edited_at  timestamptz,
    deleted_at timestamptz,
    PRIMARY KEY (channel, message),
    FOREIGN KEY (channel, mode) REFERENCES analytics_channels (id, mode) ON DELETE CASCADE
  );
  CREATE INDEX analytics_messages_by_age ON analytics_messages (posted_at);
  CREATE TABLE analytics_stuck_threads (
    channel integer NOT NULL,
    mode    text NOT NULL DEFAULT 'detailed' CHECK (mode = 'detailed'),
    day     date NOT NULL,
    thread  text NOT NULL,
    type    text NOT NULL,
    PRIMARY KEY (channel, day, thread, type),
    FOREIGN KEY (channel, mode) REFERENCES analytics_channels (id, mode) ON DELETE CASCADE
  );

  CREATE TABLE analytics_scores (
    number         integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    team           text NOT NULL,
    kind           text NOT NULL CHECK (kind IN ('daily', 'weekly')),
    first_day      date NOT NULL,
    last_day       date NOT NULL,
    members        integer NOT NULL CONSTRAINT at_least_10_members CHECK (members >= 10),
    active_authors integer NOT NULL CONSTRAINT at_least_5_authors CHECK (active_authors >= 5),
    assessment     jsonb NOT NULL,
    UNIQUE (team, kind, first_day)
  );
  CREATE TABLE analytics_periods (
    team      text NOT NULL,
    kind      text NOT NULL,
    first_day date NOT NULL,
    last_day  date NOT NULL,
    withheld  jsonb,
    PRIMARY KEY (team, kind, first_day)
  );

  CREATE TABLE analytics_reports (
    number      integer PRIMARY KEY REFERENCES analytics_scores ON DELETE CASCADE,
    summary     text,
    finished_at timestamptz
  );
  CREATE TABLE analytics_votes (
    number  integer NOT NULL REFERENCES analytics_scores ON DELETE CASCADE,
    rule    text NOT NULL,
    counted boolean NOT NULL DEFAULT false,
    PRIMARY KEY (number, rule)
  );
  CREATE TABLE analytics_tuning (
    team    text PRIMARY KEY,
    night   date NOT NULL,
    factors jsonb NOT NULL
  );
  CREATE TABLE analytics_mail_opt_outs (email text PRIMARY KEY);
  CREATE TABLE analytics_deletions (
    team   text PRIMARY KEY,
    due_at timestamptz NOT NULL
  );

  -- The audit log may now lose an entry, but only to age.
  DROP TRIGGER append_only ON audit_log;
  CREATE TRIGGER append_only BEFORE UPDATE OR TRUNCATE ON audit_log
    FOR EACH STATEMENT EXECUTE FUNCTION refuse_audit_change();
  CREATE TRIGGER kept_7_years BEFORE DELETE ON audit_log
    FOR EACH ROW WHEN (OLD.at > now() - interval '7 years') EXECUTE FUNCTION refuse_audit_change();
  ALTER TABLE audit_log ENABLE ALWAYS TRIGGER append_only, ENABLE ALWAYS TRIGGER kept_7_years;
`;
