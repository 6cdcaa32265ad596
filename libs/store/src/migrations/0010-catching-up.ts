export const catchingUp = `
  -- For a platform whose events take no acknowledgement: all before this is in the inbox.
  CREATE TABLE catch_up_marks (
    source       text PRIMARY KEY,
    caught_up_to timestamptz NOT NULL
  );
`;
