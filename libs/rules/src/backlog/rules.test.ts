import { policySchema } from '@rookery/schemas';
import fc from 'fast-check';
import { readCommand } from '../commands';
import {
  actionsFor,
  afterAction,
  afterAttempt,
  candidates,
  fingerprintOf,
  holdOn,
  isSameFinding,
  listIn,
  nextScan,
  objectionIn,
  opensAt,
  pinnedAfterMove,
  preReadOrder,
  queueOf,
  restMs,
  startsScan,
  tokensLeft,
} from '.';

const DAY = 86_400_000;
const parse = (backlog: object) =>
  policySchema.safeParse({
    timezone: 'Europe/Oslo',
    coding: {
      repositories: ['api', 'web'].map((name) => ({ name, github: `co/${name}`, test: 'true' })),
    },
    backlog,
  });
const policyOf = (backlog = {}) => parse(backlog).data!.backlog!;

describe('settings', () => {
  test('a repository overrides any of them, and adds to the scan preferences', () => {
    const { repositories } = policyOf({
      ...{
        retries: 1,
        scan: 'Push',
        ceiling: '70%',
        scanPreferences: 'A',
        window: { start: '9:00', end: '17:00' },
      },
      repositories: {
        WEB: { retries: 0, work: 'always', scan: ['6h'], ceiling: 20, scanPreferences: 'B' },
      },
    });
    expect(repositories).toMatchObject([
      {
        retries: 1,
        scan: ['push'],
        ceiling: 70,
        work: 'window',
        window: { timezone: 'Europe/Oslo' },
        stepTimeout: 1_800_000,
      },
      { retries: 0, scan: ['6h'], ceiling: 20, work: 'always', scanPreferences: 'A\n\nB' },
    ]);
  });

  test.each([
    [{ work: 'window' }, 'backlog.work needs a window'],
    [{ repositories: { wbe: {} } }, 'backlog.repositories.wbe is not the name'],
    [{ ceiling: 0.8 }, 'backlog.ceiling expected a whole percentage'],
    [{ ceiling: 10 }, 'backlog.taskTokens is more than the 0 tokens'],
    [{ scan: 'weekly' }, 'backlog.scan'],
  ])('%j is refused', (backlog, complaint) => {
    const [{ path, message }] = parse(backlog).error!.issues;
    expect(`${path.join('.')} ${message}`).toContain(complaint);
  });
});

test.each([
  ['22:00', '06:00', '2027-03-27T12:00Z', '2027-03-27T22:00Z'],
  ['22:00', '06:00', '2027-03-28T04:59Z', '2027-03-28T04:59Z'], // The night is an hour short.
  ['22:00', '06:00', '2027-03-28T05:00Z', '2027-03-28T21:00Z'],
  ['01:30', '04:00', '2027-03-28T00:00Z', '2027-03-28T01:30Z'], // There is no 01:30 that day.
  ['00:00', '24:00', '2027-03-28T22:59Z', '2027-03-28T22:59Z'],
  ['00:00', '24:00', '2027-03-28T23:00Z', '2027-04-02T23:00Z'],
])('at weekends in London, %s to %s, asked at %s, opens at %s', (start, end, now, opens) => {
  const window = { start, end, days: ['sat', 'sun'], timezone: 'Europe/London' };
  expect(opensAt(window, Date.parse(now))).toBe(Date.parse(opens));
});

test('what is left is the ceiling less the use, the reserve and the shares, and none if that is unknown', () => {
  const policy = policyOf({ repositories: { web: { ceiling: 5 } } });
  const usage = {
    used: 30e6,
    reserved: 2e6,
    pools: new Map([['backlog:web', { used: 3e6, reserved: 1e6 }]]),
  };
  expect([undefined, ...policy.repositories].map((one) => tokensLeft(policy, usage, one))).toEqual([
    38e6, 38e6, 1e6,
  ]);
  expect(tokensLeft(policy, undefined)).toBe(0);
});

describe('the queue', () => {
  const item = (number: number, more = {}) => ({
    number,
    repository: 'api',
    priority: 3,
    category: 'general',
    effort: 'small',
    createdAt: 0,
    ...more,
  });
  const first = (pending, activity = {}, settings = {}) =>
    queueOf({
      policy: policyOf(settings),
      now: 0,
      pending,
      activity: new Map(Object.entries(activity)),
    })[0]!.number;
  const web = { repository: 'web' };

  test.each([
    ['priority', {}, { priority: 2 }],
    ['weight', { category: 'tests' }, { category: 'security' }],
    ['age', {}, { createdAt: -DAY }],
    ['effort', { effort: 'large' }, {}],
    [
      'a manual order',
      { category: 'security', priority: 1 },
      { category: 'docs', position: 0, ...web },
    ],
    ['a request', { position: 0 }, { requested: true }],
  ])('goes by %s', (_, a, b) => expect(first([item(1, a), item(2, b)])).toBe(2));

  test('ranks repositories by priority, idle time, work done today and backlog', () => {
    const both = [item(1), item(2, web)];
    expect([
      first(both),
      first(both, {}, { repositories: { web: { priority: 2 } } }),
      first(both, { api: { lastWorkAt: -DAY } }),
      first(both, { api: { workedToday: 1 } }),
      first([...both, item(3, web)]),
    ]).toEqual([1, 2, 2, 2, 2]);
  });

  test('shows any move as it was made', () => {
    const moves = fc.array(fc.tuple(fc.nat(5), fc.nat(5)), { maxLength: 6 });
    const board = { policy: policyOf(), now: 0, activity: new Map() };
    fc.assert(
      fc.property(moves, (all) => {
        const pending = [1, 2, 3, 4, 5, 6].map((number) => item(number));
        for (const [from, to] of all) {
          const queue = queueOf({ ...board, pending });
          const wanted = queue.toSpliced(from, 1).toSpliced(to, 0, queue[from]!);
          pinnedAfterMove(queue, queue[from]!, wanted[to + 1]?.number ?? null).forEach(
            (each, place) => (each.position = place),
          );
          expect(queueOf({ ...board, pending })).toEqual(wanted);
        }
      }),
      { seed: 1, numRuns: 50 },
    );
  });
});

describe('scans', () => {
  const [api] = policyOf({ scan: ['push', '12h'] }).repositories;

  test('start on a push to the base branch only', () => {
    const push = (branch: string) => ({
      repo: 'Co/API',
      branch,
      change: { kind: 'push', isDefaultBranch: branch === 'main' },
    });
    const onDevelop = { ...api, repository: { ...api.repository, base: 'develop' } };
    expect(['main', 'rookery/1-x'].map((branch) => startsScan(api, push(branch)))).toEqual([
      true,
      false,
    ]);
    expect(['main', 'develop'].map((branch) => startsScan(onDevelop, push(branch)))).toEqual([
      false,
      true,
    ]);
  });

  test('are not put off for ever by pushes that never pause', () => {
    const wantedScan = { trigger: 'push', firstAt: 0, lastAt: 3_000_000 };
    expect(nextScan(api, { lastScanAt: 0, wantedScan })).toEqual({
      trigger: 'push',
      at: 1_200_000,
    });
  });

  test('read first what describes the project, and nothing generated or secret', () => {
    const paths = [
      '.env',
      'a.test.js',
      'dist/a.js',
      'src/a.js',
      'src/auth.js',
      'README.md',
      'x.png',
    ];
    expect(preReadOrder(paths)).toEqual(['README.md', 'src/auth.js', 'src/a.js', 'a.test.js']);
  });

  test('find the list in any wrapping, and never throw', () => {
    const list = fc.array(fc.record({ title: fc.string() }, { noNullPrototype: true }));
    const wrap = fc.constantFrom(
      ['', ''],
      ['See [1]:\r\n```json\r\n', '\r\n```\r\n[done]'],
      ['\ufeffFound: ', ' That is all.'],
    );
    fc.assert(
      fc.property(
        list,
        wrap,
        (value, [a, b]) => void expect(listIn(a + JSON.stringify(value) + b)).toEqual(value),
      ),
      { seed: 1 },
    );
    fc.assert(
      fc.property(fc.string(), (text) => void listIn(text)),
      { seed: 1 },
    );
    expect(listIn('[{"title": "cut off')).toBeUndefined();
  });
});

describe('a finding', () => {
  const source = 'const a = query(`SELECT ${id}`);\nconst b = exec(command);\n';
  const found = (more = {}, text = source) => {
    const finding = {
      title: 'Fix SQL injection in lookup',
      category: 'security',
      files: ['a.js'],
      quote: 'query(`SELECT ${id}`)',
      ...more,
    };
    return { ...finding, fingerprint: fingerprintOf(finding, text) };
  };

  test.each([
    ['moved and reindented', found({}, `\r\n\r\n\t${source.replace(' = ', '=')}`), true],
    [
      'reworded and quoted otherwise',
      found({ title: 'Use parameters', quote: 'const a = query(' }),
      true,
    ],
    ['put in another category', found({ title: 'SQL injection risk', category: 'general' }), true],
    ['quoted by a scrap', found({ title: 'Bind it', quote: '${id}' }), true],
    ['in a renamed file', found({ files: ['renamed.js'] }), true],
    [
      'unquoted, in like words',
      found({ title: 'Fixing the lookup’s SQL injections', quote: null }),
      true,
    ],
    [
      'about another line',
      found({ title: 'Fix shell injection in lookup', quote: 'exec(command)' }),
      false,
    ],
    [
      'another concern on the line',
      found({ title: 'Cache the result', category: 'performance' }),
      false,
    ],
    ['in a copy of the code', found({ files: ['copy.js'] }), false],
  ])('%s is known: %#', (name, again, isKnown) => {
    expect(
      isSameFinding(again, found(), (path) => path !== 'a.js' || !name.includes('renamed')),
    ).toBe(isKnown);
  });

  test('that quotes what is not there has no fingerprint', () => {
    expect(found({ quote: 'eval(something)' }).fingerprint).toBeUndefined();
  });
});

test.each([
  ['APPROVE', true],
  ['**Verdict: Approved.** Fine.', true],
  ['I cannot approve this.', false],
  ['APPROVE? No: REJECT.', false],
  ['', false],
])('the review %j approves: %s', (review, approves) =>
  expect(objectionIn(review) === undefined).toBe(approves),
);

test.each([
  ['Backlog?', { action: 'status' }],
  ['please backlog scan API', { action: 'scan', repository: 'api' }],
  ['backlog open #12', { action: 'open-pull', item: 12 }],
  ['backlog page is broken, fix it', undefined],
])('chat reads %j', (text, order) => {
  const command = readCommand({ platform: 'slack', text }, { now: 0, timezone: 'UTC', teams: [] });
  expect(command.intent === 'backlog' ? command.order : undefined).toEqual(order);
});

describe('blocked attempts', () => {
  const HOUR = DAY / 24;
  const policy = policyOf({ work: 'always', scan: 'manual' });
  const [api] = policy.repositories;
  const blocked = { number: 9, state: 'setup-failed', note: 'No key.', checks: [], steps: [] };
  const itemOf = (number: number, more = {}) => ({
    ...{ number, repository: 'api', state: 'pending', retries: 0, createdAt: 0 },
    ...{ priority: 3, category: 'general', effort: 'small', ...more },
  });
  const usage = { used: 0, reserved: 0, pools: new Map() };
  const at = (now: number, ...pending) => ({
    policy,
    now,
    pending,
    usage,
    running: [],
    activity: new Map(),
  });
  const starting = (situation) => candidates(situation).map(({ item }) => item.number);
  function block(item, now: number, task = {}, previous?: object) {
    const running = { ...item, state: 'in-progress' };
    const after = afterAttempt(running, { ...blocked, ...task }, { now, previous }, api);
    return { ...item, ...after.progress, told: after.happenings[0]!.type };
  }

  test('hold their own repository for an hour, and their item for longer', () => {
    const items = [block(itemOf(1), DAY), itemOf(2), itemOf(3, { repository: 'web' })];
    const after = (hours: number) => at(DAY + hours * HOUR, ...items);
    expect([0.5, 1, 2].map((hours) => starting(after(hours)).sort())).toEqual([
      [3],
      [2, 3],
      [1, 2, 3],
    ]);
    expect([0.5, 1].map((hours) => holdOn(after(hours), api!))).toEqual(['blocked', undefined]);
    expect([0.5, 1.75].map((hours) => restMs(after(hours)) / HOUR)).toEqual([0.5, 0.25]);
  });

  test('park an item in the end', () => {
    let item = itemOf(1, { requested: true });
    const hours: number[] = [];
    for (let hour = 0; hour < 500 && item.state === 'pending'; hour++) {
      if (starting(at(DAY + hour * HOUR, item)).length === 0) continue;
      hours.push(hour);
      item = block(item, DAY + hour * HOUR);
    }
    expect(hours).toEqual([0, 2, 6, 14, 30, 62, 126]);
    expect(item).toMatchObject({ state: 'failed', told: 'parked', retries: 0 });
    const back = { ...item, ...afterAction(item, 'retry', 'Rita').progress };
    expect(block(back, 9 * DAY)).toMatchObject({ state: 'pending', blocks: 1 });
  });

  test('give way once to each request, whose outcome is told', () => {
    const [first, other] = [block(itemOf(1, { requested: true }), DAY), block(itemOf(2), DAY)];
    expect(actionsFor(first, api)).toContain('work');
    const asked = { ...first, ...afterAction(first, 'work', 'Rita').progress };
    expect(starting(at(DAY, asked, other))).toEqual([1]);
    const again = block(asked, DAY, {}, blocked);
    expect([again.told, starting(at(DAY, again, other))]).toEqual(['blocked', []]);
  });

  test.each([
    [{ ...blocked, note: 'No key.\nOther output' }, 'blocked-again'],
    [{ ...blocked, note: 'No sandbox.' }, 'blocked'],
    [{ ...blocked, state: 'success' }, 'blocked'],
  ])('after %j are %s', (previous, told) => {
    expect(block(itemOf(1), DAY, {}, previous).told).toBe(told);
  });

  test.each([
    ['before it had the earlier files', { steps: [{ name: 'prepare' }] }, 8],
    ['in setting them up', { plan: {}, steps: [{ name: 'prepare' }] }, undefined],
    ['in its push', { plan: {}, steps: [{ name: 'prepare' }, { name: 'push' }] }, 9],
  ])('one that ends %s leaves the right files to the next', (_, task, next) => {
    expect(block(itemOf(1, { task: 9 }), DAY, { continues: 8, ...task }).task).toBe(next);
  });
});
