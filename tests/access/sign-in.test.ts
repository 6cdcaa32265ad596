import { eventually, samplePolicy } from '@rookery/cli/stack';
import { CSRF_HEADER, SESSION_COOKIE } from '@rookery/schemas/api';
import { cast } from '@rookery/simulator';
import { writeFile } from 'node:fs/promises';
import { runCli } from '../support/build';
import { startIssuer } from '../support/issuer';
import { useSystem } from '../support/system';
import { Visitor } from '../support/visitor';

const system = useSystem();
const { ada, abe, eli, ravi, ann, bob, olga } = cast.people;

const visitor = () => new Visitor(system.stack.apiUrl);
const meWith = (token: string, headers = {}) =>
  fetch(`${system.stack.apiUrl}/api/v1/me`, {
    headers: { authorization: `Bearer ${token}`, ...headers },
  });
const audited = async (action: string, { email }: { email: string }) =>
  (await (await system.as(ada)).call('listAudit', { query: { action, actor: email } })).items;
const expire = (secret: string) =>
  system.sql(
    `UPDATE credentials SET expires_at = now() - interval '1 s' WHERE hash = sha256($1::bytea)`,
    [secret],
  );
const makeToken = (by: Visitor, role: string) =>
  by.send('POST', '/api/v1/tokens', { name: 'script', role });

async function signIn(account: string) {
  const browser = visitor();
  const landing = await browser.redirectOf(await browser.authorize(account));
  return { browser, landing };
}

async function restartApi(settings: object) {
  await system.stack.api.stop();
  Object.assign(system.stack.environment, settings);
  await system.stack.api.start();
}

afterEach(() => system.sim.faults.clear());

describe('a sign-in link', () => {
  test('works once, and a link checker does not use it up', async () => {
    const [browser, link] = [visitor(), await system.stack.signInLink(abe.email)];
    await browser.fetch(link, { method: 'HEAD' });
    expect(browser.cookie).toBe('');

    const response = await browser.fetch(link);
    expect(response.headers.get('location')).toBe('/');
    expect(response.headers.get('set-cookie')).toMatch(/HttpOnly; SameSite=Lax/);
    expect(await browser.me()).toMatchObject({ name: abe.name, role: 'approver' });
    expect(await visitor().redirectOf(link)).toBe('/?signIn=expired');
    expect(await audited('sign-in', abe)).toMatchObject([{ details: { method: 'link' } }]);
  });

  test('expires, is no token, and does not let in someone with no role', async () => {
    const link = await system.stack.signInLink(abe.email);
    const code = new URL(link).searchParams.get('code')!;
    expect((await meWith(code)).status).toBe(401);
    await expire(code);
    expect(await visitor().redirectOf(link)).toBe('/?signIn=expired');
    expect(await visitor().redirectOf(await system.stack.signInLink(bob.email))).toBe(
      '/?signIn=denied',
    );
  });

  test('comes from the command line, for those who have a role', async () => {
    const run = (email: string) => runCli(['sign-in-link', email, '--data-dir', system.dataDir]);
    const browser = visitor();
    await browser.fetch((await run('Ravi@CO.test')).stdout.trim());
    expect(await browser.me()).toMatchObject({ email: ravi.email, role: 'viewer' });
    expect(await run(bob.email)).toMatchObject({ status: 2, stdout: '' });
  });
});

describe('signing in with Entra', () => {
  test('leads to the page that was wanted, if it is on this site', async () => {
    const browser = visitor();
    expect(await (await browser.fetch('/auth/methods')).json()).toEqual({ oidc: true });
    expect(await browser.redirectOf(await browser.authorize(eli.email, '/tasks/1'))).toBe(
      '/tasks/1',
    );
    expect(await browser.me()).toMatchObject({ email: eli.email, role: 'approver' });
    expect(await browser.redirectOf(await browser.authorize(eli.email, '//a.test'))).toBe('/');
  });

  test('turns away an outsider, and a colleague with no role', async () => {
    for (const { email } of [olga, bob]) {
      const { browser, landing } = await signIn(email);
      expect([landing, browser.cookie]).toEqual(['/?signIn=denied', '']);
    }
    expect(await audited('deny-sign-in', bob)).not.toEqual([]);
  });

  test("holds only in the browser that began it, and with that browser's own code", async () => {
    const [first, second] = [visitor(), visitor()];
    const [callback, other] = [await first.authorize(ada.email), await second.authorize(eli.email)];
    expect(await visitor().redirectOf(callback)).toBe('/?signIn=expired');
    expect(await second.redirectOf(callback)).toBe('/?signIn=expired');
    other.searchParams.set('code', callback.searchParams.get('code')!);
    expect(await second.redirectOf(other)).toBe('/?signIn=failed');
    expect(second.cookie).toBe('');
  });

  test('fails when the directory cannot say who it is', async () => {
    const browser = visitor();
    const callback = await browser.authorize(ada.email);
    system.sim.faults.add({ operation: 'graph.me', fault: { kind: 'error', status: 503 } });
    expect([await browser.redirectOf(callback), browser.cookie]).toEqual(['/?signIn=failed', '']);
  });
});

describe('a session', () => {
  test('changes nothing without its own CSRF token, or from another site', async () => {
    const [browser, other] = [
      await Visitor.signedIn(system, eli),
      await Visitor.signedIn(system, eli),
    ];
    for (const headers of [
      { [CSRF_HEADER]: '' },
      { [CSRF_HEADER]: other.csrfToken },
      { origin: 'http://127.0.0.1:1' },
      { origin: 'null' },
    ]) {
      expect((await browser.send('DELETE', '/api/v1/session', undefined, headers)).status).toBe(
        403,
      );
    }
    expect(await browser.me()).toMatchObject({ email: eli.email });
  });

  test('ends on the server at sign-out, and when it expires', async () => {
    const [first, second] = [
      await Visitor.signedIn(system, eli),
      await Visitor.signedIn(system, eli),
    ];
    const { cookie } = first;
    expect((await first.send('DELETE', '/api/v1/session')).status).toBe(200);
    expect((await first.fetch('/api/v1/me', { headers: { cookie } })).status).toBe(401);

    await expire(second.cookies.get(SESSION_COOKIE)!);
    expect(await second.me()).toMatchObject({ status: 401 });
    expect(second.cookie).toBe('');
  });
});

describe('a token', () => {
  test('is made, used, listed and revoked', async () => {
    const [owner, other] = [await Visitor.signedIn(system, abe), await system.as(eli)];
    const { id, secret } = await (await makeToken(owner, 'viewer')).json();
    expect(await (await meWith(secret)).json()).toMatchObject({ role: 'viewer', csrfToken: null });

    const listed = expect.objectContaining({ id, lastUsedAt: expect.any(String) });
    expect((await (await system.as(ada)).call('listTokens', {})).items).toContainEqual(listed);
    expect((await other.call('listTokens', {})).items).not.toContainEqual(listed);
    await expect(other.call('revokeToken', { params: { id } })).rejects.toMatchObject({
      status: 404,
    });

    expect((await owner.send('DELETE', `/api/v1/tokens/${id}`)).status).toBe(200);
    expect((await meWith(secret, { cookie: owner.cookie })).status).toBe(401);
    for (const action of ['create-token', 'revoke-token'])
      expect(await audited(action, abe)).toMatchObject([{ details: { credential: id } }]);
  });

  test("cannot exceed its owner's role, or make another token", async () => {
    expect((await makeToken(await Visitor.signedIn(system, abe), 'admin')).status).toBe(403);
    const body = { name: 'child', role: 'viewer' } as const;
    await expect((await system.as(ada)).call('createToken', { body })).rejects.toMatchObject({
      status: 403,
    });
  });

  test('expires, and the daily upkeep then removes it', async () => {
    const secret = await system.stack.apiToken(ravi.email);
    await expire(secret);
    expect((await meWith(secret)).status).toBe(401);
    await system.temporal.schedule.getHandle('rookery-upkeep').trigger();
    await eventually('the upkeep', async () => {
      return (await system.sql('SELECT FROM credentials WHERE expires_at < now()')).length === 0;
    });
    await expect((await system.as(ada)).call('getMe', {})).resolves.toMatchObject({
      role: 'admin',
    });
  });
});

test('no secret is in the database or a log', async () => {
  const rows = await system.sql(
    'SELECT c::text FROM credentials c UNION ALL SELECT a::text FROM audit_log a',
  );
  const kept = JSON.stringify(rows) + (await system.logs());
  expect(kept).toContain('create-token');
  expect(kept).not.toMatch(/rookery_(link|session|token)_|simulated-(code|access)/);
});

test('a new policy holds for the sessions and tokens that are out', async () => {
  const [removed, demoted] = [await Visitor.signedIn(system, ravi), await system.as(eli)];
  const removedToken = await system.stack.apiToken(abe.email);
  const policy = {
    ...samplePolicy({ withRepository: false }),
    console: { viewers: [eli.email], approvers: ['ann.lee@co.test'] },
  };
  const write = (content: object) =>
    writeFile(system.stack.environment.ROOKERY_CONFIG!, JSON.stringify(content));
  await write(policy);
  await restartApi({});
  expect(await removed.me()).toMatchObject({ status: 403 });
  expect(await demoted.call('getMe', {})).toMatchObject({ role: 'viewer' });
  expect(await (await signIn(ann.email)).browser.me()).toMatchObject({ role: 'approver' });

  await write({ ...policy, console: { everyoneViews: true } });
  await restartApi({});
  expect(await removed.me()).toMatchObject({ role: 'viewer' });
  expect((await makeToken(removed, 'viewer')).status).toBe(403);
  expect((await meWith(removedToken)).status).toBe(403);
  system.newPerson({ email: 'gil@partner.test', guest: true });
  const guest = system.sim.directory.find('email', 'gil@partner.test')!;
  expect((await signIn(guest.upn)).landing).toBe('/?signIn=denied');
  expect(await audited('deny-sign-in', guest)).toHaveLength(1);
});

describe('behind an HTTPS proxy, with another issuer', () => {
  let issuer: Awaited<ReturnType<typeof startIssuer>>;
  const from = (address: string) => ({ 'x-forwarded-for': address });

  beforeAll(async () => {
    issuer = await startIssuer();
    await restartApi({
      ...issuer.settings,
      ROOKERY_PUBLIC_URL: 'https://rookery.invalid',
      ROOKERY_TRUSTED_PROXIES: '127.0.0.1',
      ROOKERY_RATE_LIMIT: '80',
    });
  });
  afterAll(() => issuer.close());

  async function signInWith(claims: object, profile = {}) {
    Object.assign(issuer, { claims, profile });
    const browser = visitor();
    const { pathname, search } = await browser.authorize('');
    return browser.fetch(pathname + search);
  }
  const verified = { email: 'ADA@co.test', email_verified: true };

  test('a verified address signs in, from the ID token or the profile', async () => {
    for (const response of [await signInWith(verified), await signInWith({}, verified)]) {
      expect(response.headers.getSetCookie()).toContainEqual(
        expect.stringMatching(/^__Host-rookery_session=\w.*Secure/),
      );
    }
  });

  test.each([
    ['an address that is not verified', { ...verified, email_verified: false }],
    ['an address that nothing is said of', { email: ada.email }],
    ['another nonce', { ...verified, nonce: 'stale' }],
    ['another audience', { ...verified, aud: 'other-app' }],
  ])('%s does not', async (_, claims) => {
    expect((await signInWith(claims)).headers.get('location')).toBe('/?signIn=failed');
  });

  test('wrong credentials are limited for each client, sparing those known to be right', async () => {
    const token = await system.stack.apiToken(ada.email);
    await meWith(token, from('192.0.2.1'));
    const statuses = [];
    for (const guess of ['a', 'b', 'c', token])
      statuses.push((await meWith(guess, from('192.0.2.1'))).status);
    expect(statuses).toEqual([401, 401, 429, 200]);
    expect((await meWith('d', from('192.0.2.2'))).status).toBe(401);
  });

  test('calls are limited for each person, and webhooks never', async () => {
    const token = await system.stack.apiToken(ada.email);
    const many = (call: () => Promise<Response>) => Promise.all(Array.from({ length: 170 }, call));
    const refused = (await many(() => meWith(token))).find(({ status }) => status === 429)!;
    expect(Number(refused.headers.get('retry-after'))).toBeGreaterThan(0);
    expect(refused.headers.get('content-type')).toMatch(/^application\/problem\+json/);

    const unsigned = await many(() => visitor().send('POST', '/api/slack/events', {}));
    expect(new Set(unsigned.map(({ status }) => status))).toEqual(new Set([401]));
  });
});
