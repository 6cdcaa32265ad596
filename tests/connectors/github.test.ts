import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { WebhookRefusal } from '@rookery/connectors/chat';
import { GitHub, readGitHubEvent, type GitHubOptions } from '@rookery/connectors/github';
import {
  startSimulator,
  type ApiFault,
  type NewRepository,
  type Simulator,
} from '@rookery/simulator';

let sim: Simulator;
let github: GitHub;
let repositories = 0;
const pull = { head: 'rookery/修正#1', base: 'main', title: 'Fix', body: 'Why', draft: false };

function connect(auth?: GitHubOptions['auth']): GitHub {
  const settings = sim.environment.github;
  return new GitHub({
    apiUrl: settings.GITHUB_API_URL,
    serverUrl: settings.GITHUB_SERVER_URL,
    auth: auth ?? { appId: settings.GITHUB_APP_ID, privateKey: settings.GITHUB_APP_PRIVATE_KEY },
  });
}

function repositoryWithBranch(options: Partial<NewRepository> = {}) {
  const name = `api-${++repositories}`;
  const repo = sim.github.addRepository({ name, files: { 'a.txt': 'a\n' }, ...options }).fullName;
  return { repo, sha: sim.github.commit(repo, pull.head, { 'a.txt': 'b\n' }) };
}

beforeAll(async () => {
  sim = await startSimulator();
  github = connect();
});
afterEach(() => sim.faults.clear());
afterAll(() => sim.close());

describe('pull requests', () => {
  test('one whose answer was lost is adopted, and can then be edited', async () => {
    const { repo, sha } = repositoryWithBranch();
    sim.faults.add({ operation: 'github.createPull', fault: { kind: 'lost-answer' } });
    await expect(github.createPull(repo, pull)).rejects.toMatchObject({ kind: 'uncertain' });

    const adopted = await github.createPull(repo, pull);
    await github.updatePull(repo, adopted.number, { body: '🙂'.repeat(70_000) });
    await github.addLabels(repo, adopted.number, ['rookery', 'bug']);
    expect(adopted).toMatchObject({ state: 'open', headSha: sha, headRef: pull.head });
    expect(sim.github.pulls(repo)).toMatchObject([
      {
        url: adopted.url,
        title: 'Fix',
        labels: ['rookery', 'bug'],
        body: `${'🙂'.repeat(32_767)}…`,
      },
    ]);
  });

  test("the search prefers an open one, and never takes a fork's", async () => {
    const { repo } = repositoryWithBranch();
    sim.github.openPull(repo, { head: pull.head, forkOwner: 'olga' });
    expect(await github.findPull(repo, pull.head)).toBeUndefined();

    sim.github.closePull(repo, (await github.createPull(repo, pull)).number);
    expect(await github.findPull(repo, pull.head)).toMatchObject({ number: 2, state: 'closed' });
    await github.createPull(repo, pull);
    expect(await github.findPull(repo, pull.head)).toMatchObject({ number: 3, state: 'open' });
    sim.github.mergePull(repo, 3);
    expect(await github.findPull(repo, pull.head)).toMatchObject({ number: 3, state: 'merged' });
    await expect(github.createPull(repo, pull)).rejects.toMatchObject({
      kind: 'permanent',
      details: { code: 'no-commits' },
    });
  });

  test.each([
    [true, { draft: true, title: 'Fix' }],
    [false, { draft: false, title: '[Draft] Fix' }],
  ])('a draft, when support for drafts is %s', async (allowDrafts, expected) => {
    const { repo } = repositoryWithBranch({ allowDrafts });
    await github.createPull(repo, { ...pull, draft: true });
    expect(sim.github.pulls(repo)).toMatchObject([expected]);
  });

  test('a comment is found by its key, even if it was cut', async () => {
    const { repo } = repositoryWithBranch();
    const { number } = await github.createPull(repo, pull);
    await github.comment(repo, number, 'x'.repeat(70_000), 'round --> 2');

    expect(await github.hasComment(repo, number, 'round --> 2')).toBe(true);
    expect(await github.hasComment(repo, number, 'round --> 3')).toBe(false);
  });
});

test('checks join runs and statuses, and bring the cause from a long log', async () => {
  const { repo, sha } = repositoryWithBranch();
  const state = async () => (await github.checks(repo, sha)).state;
  const passing = Array.from({ length: 101 }, (_, index) => `job ${index}`);
  const checkRuns = passing.map((name) => ({ name, conclusion: 'success' as const }));
  const statuses = passing.map((context) => ({ context, state: 'success' as const }));

  expect(await state()).toBe('none');
  sim.github.setChecks(repo, () => ({ checkRuns }));
  expect(await state()).toBe('passed');
  sim.github.setChecks(repo, () => ({ checkRuns: [...checkRuns, { name: 'slow' }], statuses }));
  expect(await state()).toBe('pending');

  const log = `${'noise\n'.repeat(20_000)}\x1b[31mexpected 2\x1b[0m\n##[error]Exit 1\nCleaning up`;
  sim.github.setChecks(repo, () => ({
    checkRuns: [{ name: 'test', conclusion: 'failure', log }],
    statuses: [...statuses, { context: 'deploy', state: 'error', description: 'No room' }],
  }));
  const { failures } = await github.checks(repo, sha);
  expect(failures).toMatchObject([{ name: 'test' }, { name: 'deploy', output: 'No room' }]);
  expect(failures[0]!.output).toMatch(/noise\nexpected 2\n##\[error\]Exit 1$/);
  expect(failures[0]!.output.length).toBeLessThanOrEqual(8000);
  const download = sim.calls.findLast(({ operation }) => operation === 'github.downloadLog')!;
  expect(download.request.headers.authorization).toBeUndefined();

  sim.faults.add({ operation: 'github.getJobLog', fault: { kind: 'error', status: 403 } });
  expect((await github.checks(repo, sha)).failures[0]!.output).toContain('"Actions: read"');
});

describe('access', () => {
  test.each(['an App', 'a token'])('%s sees repositories and their rules', async (kind) => {
    const client = kind === 'an App' ? github : connect({ token: sim.github.personalToken });
    const { repo } = repositoryWithBranch({ defaultBranch: 'リリース/#1' });
    const archived = repositoryWithBranch({ archived: true });

    const listed = await client.listRepositories('co-test');
    expect(listed).toContainEqual({ fullName: repo, defaultBranch: 'リリース/#1' });
    expect(listed.map(({ fullName }) => fullName)).not.toContain(archived.repo);
    expect(await client.isProtected(repo, 'リリース/#1')).toBe(true);
    expect(await client.isProtected(repo, pull.head)).toBe(false);
    expect(await client.isProtected(repo, 'new')).toBe(false);
  });

  test('a token is narrowed, shared, and replaced once when it expires', async () => {
    const { repo } = repositoryWithBranch({ name: 'narrow' });
    const before = sim.github.grants.length;
    const twice = () => Promise.all([1, 2].map(() => github.isProtected(repo, 'main')));

    await twice();
    sim.clock.advance(61 * 60_000);
    expect(await twice()).toEqual([true, true]);
    const narrowed = { repositories: ['narrow'] };
    expect(sim.github.grants.slice(before)).toMatchObject([narrowed, narrowed]);
  });

  test('what an operator must fix is named', async () => {
    const { repo } = repositoryWithBranch();
    const { GITHUB_APP_ID: appId, GITHUB_APP_PRIVATE_KEY: privateKey } = sim.environment.github;
    const fails = (client: GitHub, name: string, text: string) =>
      expect(client.isProtected(name, 'main')).rejects.toMatchObject({
        kind: 'operator',
        message: expect.stringContaining(text),
      });

    await fails(connect({ token: 'wrong' }), repo, 'GITHUB_TOKEN');
    await fails(connect({ appId: '1', privateKey }), repo, 'GITHUB_APP_ID');
    await fails(connect({ appId, privateKey: 'not a key' }), repo, 'GITHUB_APP_PRIVATE_KEY');
    await fails(github, 'co-test/unknown', 'not installed on co-test/unknown');
  });

  test.each<[ApiFault, object]>([
    [
      { kind: 'rate-limit', retryAfterSeconds: 7 },
      { kind: 'retry', details: { retryAfterMs: 7000 } },
    ],
    [
      { kind: 'error', code: 'secondary-rate-limit' },
      { kind: 'retry', details: { retryAfterMs: 60_000 } },
    ],
    [{ kind: 'error', status: 403 }, { kind: 'operator' }],
    [{ kind: 'error', status: 502 }, { kind: 'uncertain' }],
  ])('%j is translated and not repeated', async (fault, expected) => {
    const { repo } = repositoryWithBranch();
    sim.faults.add({ operation: 'github.createPull', fault });
    await expect(github.createPull(repo, pull)).rejects.toMatchObject(expected);
    expect(sim.github.pulls(repo)).toEqual([]);
  });

  test('a spent allowance is waited out', async () => {
    sim.github.exhaustRateLimit(1800);
    const error = await github.listRepositories('co-test').catch((failure) => failure);
    sim.github.exhaustRateLimit(0);

    expect(error).toMatchObject({ kind: 'retry', details: { status: 403 } });
    expect(error.details.retryAfterMs).toBeGreaterThan(20 * 60_000);
  });
});

test('comments arrive signed, with a key that a second delivery shares', async () => {
  const receiver = createServer(async (request, response) => {
    const delivery = { headers: request.headers, body: await buffer(request) };
    await readGitHubEvent(delivery, sim.environment.github.GITHUB_WEBHOOK_SECRET).then(
      (comment) => response.end(JSON.stringify(comment ?? null)),
      (error) => response.writeHead(error instanceof WebhookRefusal ? error.status : 500).end(),
    );
  }).unref();
  await once(receiver.listen(0, '127.0.0.1'), 'listening');
  sim.connect({ apiUrl: `http://127.0.0.1:${(receiver.address() as AddressInfo).port}` });
  const { repo } = repositoryWithBranch();
  await github.createPull(repo, pull);
  const said = { repo, pull: 1, login: 'max', body: 'Rename it' };
  const send = (changes: Partial<Parameters<typeof sim.github.comment>[0]>) =>
    sim.github.comment({ ...said, permission: 'write', kind: 'review', ...changes });

  const first = await send({ kind: 'review_comment', path: 'a.txt', line: 1 });
  expect(first.body).toMatchObject({
    ...said,
    path: 'a.txt',
    line: 1,
    diffHunk: expect.any(String),
  });
  expect((await first.redeliver({ newId: true })).body).toEqual(first.body);
  expect((await send({})).body).toMatchObject(said);
  expect((await send({ kind: 'issue_comment' })).body).toMatchObject(said);
  expect((await send({ body: '', login: 'ann', permission: 'read' })).body).toBeNull();
  for (const credential of ['missing', 'forged', 'tampered'] as const) {
    expect((await send({ credential })).status).toBe(401);
  }
  const mayWrite = ['max', 'ann', 'olga'].map((login) => github.canWrite(repo, login));
  expect(await Promise.all(mayWrite)).toEqual([true, false, false]);
  receiver.close();
});
