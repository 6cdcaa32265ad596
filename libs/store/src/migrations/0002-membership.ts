export const membership = `
  CREATE TABLE membership_requests (
    number        integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    key           text NOT NULL UNIQUE,
    change        text NOT NULL CHECK (change IN ('add', 'remove')),
    team_name     text NOT NULL,
    group_id      text NOT NULL,
    subject_email text NOT NULL,
    subject       jsonb NOT NULL,
    requester_key text NOT NULL,
    requester     jsonb NOT NULL,
    origin        jsonb NOT NULL,
    text          text NOT NULL,
    reason        text,
    access_limit  jsonb,
    quorum        integer NOT NULL,
    state         text NOT NULL,
    progress      jsonb NOT NULL,
    card          jsonb,
    version       integer NOT NULL DEFAULT 0,
    created_at    timestamptz NOT NULL,
    expires_at    timestamptz NOT NULL
  );
  CREATE UNIQUE INDEX membership_one_in_progress ON membership_requests (group_id, subject_email)
    WHERE state IN ('pending', 'approved');
  CREATE INDEX membership_by_subject ON membership_requests (subject_email, number);
  CREATE INDEX membership_by_requester ON membership_requests (requester_key, created_at);
`;
