// How fast the console's lists and charts answer when the tables are large.
import { playSample } from '@rookery/cli/sample';
import { AnalyticsSchedule, linkSampleOwner, samplePolicy } from '@rookery/cli/stack';
import { pathOf } from '@rookery/schemas/api';
import { cast, samples } from '@rookery/simulator';
import pg from 'pg';
import { MULTIPLY, TEAMS } from './console-rows';
import { machine, percentile, withStack } from './harness';

const GOAL_MS = 100;
const [WARM_UP, CALLS] = [10, 100];
const { ada } = cast.people;
const params = { team: 'Team 7' };

const PATHS = [
  pathOf('getOverview', {}),
  ...[
    {},
    { cursor: '500' },
    { limit: 200 },
    { state: 'pending' as const },
    { state: 'blocked' as const },
    { state: 'failed' as const, team: 'Design' },
    { search: 'person4242@' },
    { search: 'matches nobody' },
    { search: 'matches nobody', state: 'added' as const },
    { endingWithinDays: 7 },
  ].map((query) => pathOf('listRequests', { query })),
  pathOf('getRequest', { params: { number: 50_000 } }),
  pathOf('listTasks', {}),
  ...[{}, { action: 'reject' }, { actor: ada.email }].map((query) =>
    pathOf('listAudit', { query }),
  ),
  pathOf('listAnalyticsTeams', {}),
  pathOf('listChannels', {}),
  pathOf('listScores', { params, query: { limit: 90 } }),
  pathOf('listScores', { params, query: { limit: 700 } }),
  pathOf('getLatestReport', { params }),
];

async function multiplyRows(url: string | undefined): Promise<Record<string, number>> {
  const database = new pg.Client(url);
  await database.connect();
  try {
    await database.query(MULTIPLY);
    // As autovacuum would have, over the years that these rows stand for.
    await database.query('VACUUM ANALYZE');
    await database.query('CHECKPOINT');
    const counts = await database.query(`SELECT
      (SELECT count(*)::int FROM membership_requests) AS requests,
      (SELECT count(*)::int FROM analytics_signals) AS signals,
      (SELECT count(*)::int FROM analytics_scores) AS scores,
      (SELECT count(*)::int FROM audit_log) AS audit`);
    return counts.rows[0];
  } finally {
    await database.end();
  }
}

async function time(url: string, token: string): Promise<{ median: number; p95: number }> {
  const samples = [];
  for (let call = 0; call < WARM_UP + CALLS; call++) {
    const start = performance.now();
    const response = await fetch(url, { headers: { authorization: `Bearer ${token}` } });
    const body = await response.text();
    if (!response.ok) throw new Error(`${url} answered ${response.status}: ${body}`);
    if (call >= WARM_UP) samples.push(performance.now() - start);
  }
  return { median: percentile(samples, 50), p95: percentile(samples, 95) };
}

const result = await withStack(
  {
    ownSettings: { ROOKERY_RATE_LIMIT: '1000000' },
    policy({ github }) {
      github.addRepository(samples.node);
      const policy = samplePolicy({ unconfined: true });
      const teams = Array.from({ length: TEAMS }, (_, index) => ({
        name: `Team ${index}`,
        owners: [ada.email],
      }));
      policy.analytics?.teams.push(...teams);
      return policy;
    },
  },
  async (stack) => {
    await linkSampleOwner(stack);
    await playSample(stack, console.error);
    await new AnalyticsSchedule(stack).pause();
    console.error('Multiplying the rows…');
    const rows = await multiplyRows(stack.environment.DATABASE_URL);
    const token = await stack.apiToken(ada.email);
    const calls = [];
    for (const path of PATHS) calls.push({ path, ...(await time(stack.apiUrl + path, token)) });
    return { machine, rows, calls, ok: calls.every(({ p95 }) => p95 < GOAL_MS) };
  },
);

if (process.argv.includes('--json')) console.log(JSON.stringify(result, null, 2));
else {
  console.log(result.machine, result.rows);
  console.table(result.calls);
  console.log(
    `${result.ok ? 'Every' : 'NOT every'} call is under ${GOAL_MS} ms at the 95th percentile.`,
  );
}
process.exitCode = result.ok ? 0 : 1;
