export const listings = `
  ALTER TABLE membership_requests ADD COLUMN search_text text GENERATED ALWAYS AS (lower(
    left(subject_email, 120) || ' ' || left(coalesce(subject ->> 'name', ''), 120) || ' ' ||
    left(coalesce(requester ->> 'email', ''), 120) || ' ' || left(requester ->> 'name', 120))) STORED;
  -- A search reads this narrow index and not the table, with no need of an extension.
  CREATE INDEX membership_search ON membership_requests (number) INCLUDE (search_text, state, team_name);
  CREATE INDEX membership_by_state ON membership_requests (state, number);
  CREATE INDEX membership_by_team ON membership_requests (team_name, number);
  CREATE INDEX membership_blocked ON membership_requests (number)
    WHERE state IN ('approved', 'active') AND progress ? 'problem';
  CREATE INDEX membership_failed ON membership_requests (created_at) WHERE state = 'failed';
  CREATE INDEX coding_by_state ON coding_tasks (state, number);
`;
