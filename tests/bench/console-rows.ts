import { cast } from '@rookery/simulator';

const { engineering, design } = cast.teams;

export const TEAMS = 20;

/**
 * Copies what the sample left in the database, over two years. One request in 20 is pending and one
 * in 50 is timed access; each has three audit entries; each of the teams has a score for every day.
 */
export const MULTIPLY = `
  INSERT INTO membership_requests (key, change, team_name, group_id, subject_email, subject,
    requester_key, requester, origin, text, quorum, state, progress, created_at, expires_at)
  SELECT 'bench:' || n, 'add',
    CASE WHEN n % 7 = 0 THEN '${design.name}' ELSE '${engineering.name}' END,
    CASE WHEN n % 7 = 0 THEN '${design.groupId}' ELSE '${engineering.groupId}' END,
    'person' || n || '@co.test',
    subject || jsonb_build_object('email', 'person' || n || '@co.test', 'name', 'Person ' || md5(n::text)),
    requester_key, requester, origin, text, 1,
    CASE WHEN n % 20 = 0 THEN 'pending' WHEN n % 50 = 1 THEN 'active' WHEN n % 11 = 0 THEN 'rejected'
      WHEN n % 97 = 0 THEN 'failed' ELSE 'added' END,
    CASE WHEN n % 20 = 0 THEN progress || '{"approvals": []}'
      WHEN n % 50 = 1 THEN progress || jsonb_build_object('accessEndsAt', (extract(epoch FROM now()) + n * 30)::bigint * 1000)
      ELSE progress END,
    now() - (100000 - n) * interval '10 minutes', now() + interval '7 days'
  FROM (SELECT * FROM membership_requests WHERE state = 'added' LIMIT 1) sample, generate_series(1, 100000) n;

  INSERT INTO audit_log (key, at, job, action, request_number, actor, details)
  SELECT key || action, created_at, 'membership', action, number, requester, jsonb_build_object('subject', subject)
  FROM membership_requests, unnest(ARRAY['open', 'approve', 'apply']) action WHERE key LIKE 'bench:%';

  INSERT INTO analytics_channels (platform, channel, name, team, mode, enabled, changed_at, terms_version, admin)
  SELECT 'import', 'bench' || n, 'bench' || n, 'Team ' || n % ${TEAMS}, 'aggregate', true, now(), version, admin
  FROM (SELECT * FROM analytics_terms LIMIT 1) terms, generate_series(1, ${TEAMS * 5}) n;

  INSERT INTO analytics_signals (team, channel, type, severity, confidence, day, times)
  SELECT team, id, type, 'info', confidence / 10.0, current_date - days, 3
  FROM analytics_channels, generate_series(1, 700) days, generate_series(6, 10) confidence,
    unnest(ARRAY['question', 'answered_1h', 'open_loop']) type
  WHERE platform = 'import';

  INSERT INTO analytics_scores (team, kind, first_day, last_day, members, active_authors, assessment)
  SELECT 'Team ' || n, kind, current_date - days, current_date - days, members, active_authors, assessment
  FROM (SELECT DISTINCT ON (kind) * FROM analytics_scores ORDER BY kind, first_day DESC) sample,
    generate_series(0, ${TEAMS - 1}) n, generate_series(1, 700) days
  WHERE kind = 'daily' OR days % 7 = 0;

  INSERT INTO analytics_periods (team, kind, first_day, last_day)
  SELECT team, kind, first_day, last_day FROM analytics_scores ON CONFLICT DO NOTHING;
`;
