import { findTemporalBinary } from '@rookery/cli/stack';
import { API_PREFIX, ROLES, routes } from '@rookery/schemas/api';
import { cast } from '@rookery/simulator';
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { toolEnvironment } from '../support/build';
import { membership } from '../support/membership';
import { useSystem } from '../support/system';
import { Visitor } from '../support/visitor';

const UI = 'http://temporal.invalid';
const system = useSystem({ ownSettings: { LOG_LEVEL: 'debug', TEMPORAL_UI_URL: UI } });
const { ada, abe, ravi, bob } = cast.people;

/** Each checks a signature of its own. */
const WEBHOOKS = [
  'POST /api/messages',
  'POST /api/slack/events',
  'POST /api/slack/interactions',
  'POST /api/github/events',
  'POST /webhook/telegram',
];
const PUBLIC = [
  'GET /*',
  'GET /health',
  'GET /health/live',
  'GET /health/ready',
  'GET /auth/methods',
  'GET /auth/link',
  'GET /auth/login',
  'GET /auth/callback',
  'GET /auth/microsoft',
  'GET /auth/microsoft/callback',
  'GET /api/v1/openapi.json',
  'OPTIONS /codec/decode',
  'OPTIONS /codec/encode',
];

const get = (path: string) => fetch(system.stack.apiUrl + path);
const nameOf = ({ method, url }: { method: string; url: string }) =>
  `${method === 'HEAD' ? 'GET' : method} ${url}`;
const table = new Map(
  Object.values(routes).map((route) => [`${route.method} ${API_PREFIX}${route.path}`, route]),
);

describe('every route that Fastify has', () => {
  let all: { method: string; url: string }[];
  const guarded = () => all.filter((route) => ![...PUBLIC, ...WEBHOOKS].includes(nameOf(route)));

  async function statusOf({ method, url }: (typeof all)[number], headers = {}) {
    const path = url.replace(/:\w+/g, '1');
    const response = await fetch(system.stack.apiUrl + path, { method, headers });
    await response.body?.cancel();
    return response.status;
  }
  /** The routes that answer in any other way. */
  async function exceptions(some: typeof all, status: number, headers = {}) {
    const found = [];
    for (const route of some) if ((await statusOf(route, headers)) !== status) found.push(route);
    return found;
  }
  const bearer = (token: string) => ({ authorization: `Bearer ${token}` });

  beforeAll(async () => {
    const lines = (await system.logs()).split('\n').filter((line) => line.includes('Route added'));
    all = lines
      .map((line) => JSON.parse(line))
      .flatMap(({ method, url }) => [method].flat().map((one) => ({ method: one, url })));
  });

  test('is in the table, the codec server or the lists above, and all of those are served', () => {
    const expected = [...table.keys(), 'POST /codec/decode', 'POST /codec/encode'];
    expect([...new Set(all.map(nameOf))].sort()).toEqual(
      [...expected, ...PUBLIC, ...WEBHOOKS].sort(),
    );
  });

  test('refuses a caller with no credential, or a made-up one', async () => {
    const closed = all.filter((route) => !PUBLIC.includes(nameOf(route)));
    for (const headers of [{}, bearer('made-up'), { cookie: 'rookery_session=made-up' }])
      expect(await exceptions(closed, 401, headers)).toEqual([]);
  });

  test('refuses someone who has no role', async () => {
    const token = await system.stack.apiToken(bob.email, 'admin');
    expect(await exceptions(guarded(), 403, bearer(token))).toEqual([]);
  });

  test.each([
    ['a viewer', ravi, 'admin', 'viewer'],
    ['an approver', abe, 'admin', 'approver'],
    ["an admin's token for viewing", ada, 'viewer', 'viewer'],
  ] as const)('refuses %s where it needs more', async (_, { email }, granted, role) => {
    const above = guarded().filter(
      (route) => ROLES.indexOf(table.get(nameOf(route))?.role ?? 'admin') > ROLES.indexOf(role),
    );
    const headers = bearer(await system.stack.apiToken(email, granted));
    expect(above.length).toBeGreaterThan(10);
    expect(await statusOf({ method: 'GET', url: '/api/v1/me' }, headers)).toBe(200);
    expect(await exceptions(above, 403, headers)).toEqual([]);
  });

  test("refuses an admin's cookie with no CSRF token, unless it only reads", async () => {
    const { cookie } = await Visitor.signedIn(system, ada);
    const writing = guarded().filter((route) => !nameOf(route).startsWith('GET'));
    expect(await exceptions(writing, 403, { cookie })).toEqual([]);
  });
});

test('bad input is a problem document that points to each fault', async () => {
  const admin = await Visitor.signedIn(system, ada);
  const refused = await admin.send('POST', '/api/v1/tokens', { name: 'a\0', role: 'root' });
  expect(refused.headers.get('content-type')).toMatch(/^application\/problem\+json/);
  expect(await refused.json()).toMatchObject({
    status: 400,
    errors: [{ pointer: '#/name' }, { pointer: '#/role' }],
  });

  const post = (body: string, type: string) =>
    admin.fetch('/api/v1/tokens', {
      method: 'POST',
      body,
      headers: { 'content-type': type, 'x-csrf-token': admin.csrfToken },
    });
  const responses = [
    await post('{', 'application/json'),
    await post('{}', 'text/plain'),
    await admin.fetch('/api/v1/audit?cursor=1e9'),
    await admin.fetch('/api/v1/audit?job=a&job=b'),
    await admin.send('DELETE', '/api/v1/tokens/99999999999'),
    await admin.send('POST', '/api/v1/tasks', { text: 'a' }, { 'idempotency-key': 'two words' }),
  ];
  expect(responses.map(({ status }) => status)).toEqual([400, 415, 400, 400, 400, 400]);
});

test('the OpenAPI document has every operation, and no reference that leads nowhere', async () => {
  const text = await (await get('/api/v1/openapi.json')).text();
  const document = JSON.parse(text);
  const operations = Object.values<object>(document.paths).flatMap((path) => Object.values(path));
  expect(operations.map(({ operationId }) => operationId).sort()).toEqual(
    Object.keys(routes).sort(),
  );
  for (const [, pointer] of text.matchAll(/"\$ref":"#\/([^"]+)"/g))
    expect(document).toHaveProperty(pointer!.split('/'));
  expect(document.paths['/api/v1/requests/{number}/decisions'].post).toMatchObject({
    parameters: [
      { name: 'number', in: 'path', required: true, schema: { type: 'integer' } },
      { name: 'Idempotency-Key', in: 'header', required: false },
    ],
    requestBody: { content: { 'application/json': { schema: { required: ['verb'] } } } },
    responses: { 200: {}, 202: {}, '4XX': {} },
  });
});

test("the console's pages are served under a strict policy, and only its hashed files are cached", async () => {
  const page = await get('/analytics/Team%201.5');
  expect(page.headers.get('content-security-policy')).toMatch(/^default-src 'none'/);
  expect(page.headers.get('content-security-policy')).not.toMatch(/unsafe|\*|http/);
  expect(page.headers.get('cache-control')).toContain('max-age=0');
  const script = await get(/src="(\/assets\/[^"]+)"/.exec(await page.text())![1]!);
  expect(script.headers.get('content-type')).toContain('javascript');
  expect(script.headers.get('cache-control')).toContain('immutable');

  for (const path of [
    '/api/v1/nothing',
    '/assets/gone.js',
    '/assets/..%2frookery.js',
    '/rookery.js',
  ])
    expect([path, (await get(path)).status]).toEqual([path, 404]);
});

describe('the codec server', () => {
  const payloads = [
    { metadata: { encoding: btoa('json/plain') }, data: btoa('"private"') },
    { metadata: { encoding: btoa('binary/null'), blank: '' }, data: '' },
  ];
  const fromPage = (by: Visitor, origin: string, path: string, body: object) =>
    by.send('POST', path, body, { origin, 'x-csrf-token': '' });

  test("encrypts and decrypts for an admin's Temporal UI, and not what was tampered with", async () => {
    const admin = await Visitor.signedIn(system, ada);
    const sealed = await (await fromPage(admin, UI, '/codec/encode', { payloads })).json();
    expect(atob(sealed.payloads[0].data)).not.toContain('private');
    const opened = await fromPage(admin, UI, '/codec/decode', sealed);
    expect(opened.headers.get('access-control-allow-origin')).toBe(UI);
    expect(await opened.json()).toEqual({ payloads });

    sealed.payloads[0].data = btoa(`${atob(sealed.payloads[0].data)}x`);
    expect((await fromPage(admin, UI, '/codec/decode', sealed)).status).toBe(422);
  });

  test("lets Temporal's CLI read a whole history, in which some results are empty", async () => {
    const { stack } = system;
    await membership(system).say(`add ${system.newPerson().email} for the yearly audit`);
    await system.answered();
    const [{ workflow_id }] = await system.sql('SELECT workflow_id FROM inbox ORDER BY id DESC');
    const { stdout } = await promisify(execFile)(
      await findTemporalBinary('cli', { environment: toolEnvironment }),
      [
        ...['workflow', 'show', '--workflow-id', workflow_id, '--output', 'json'],
        ...['--address', stack.environment.TEMPORAL_ADDRESS!],
        ...['--codec-endpoint', `${stack.apiUrl}/codec`],
        ...['--codec-auth', `Bearer ${await stack.apiToken(ada.email, 'admin')}`],
      ],
      { env: { HOME: system.dataDir }, timeout: 30_000 },
    );
    expect(stdout).toContain(btoa('binary/null'));
    expect(stdout).not.toContain(btoa('binary/encrypted'));
  });

  test('is closed to every other site, as the rest of the API is to the Temporal UI', async () => {
    const admin = await Visitor.signedIn(system, ada);
    for (const response of [
      await fromPage(admin, `${UI}:81`, '/codec/decode', { payloads }),
      await fromPage(admin, UI, '/api/v1/tokens', { name: 'a', role: 'admin' }),
    ]) {
      expect(response.status).toBe(403);
      expect(response.headers.get('access-control-allow-origin')).toBeNull();
    }
  });
});
