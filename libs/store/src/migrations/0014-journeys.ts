export const journeys = `
  -- The latest run of each scheduled journey. Its changes are in the audit log.
  CREATE TABLE journey_results (
    name         text PRIMARY KEY,
    outcome      text NOT NULL,
    told_outcome text NOT NULL,
    changed_by   text NOT NULL,
    since        timestamptz NOT NULL,
    ran_at       timestamptz NOT NULL,
    result       bytea NOT NULL
  );
`;
