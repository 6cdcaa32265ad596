import { randomBytes } from 'node:crypto';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Workspaces } from '@rookery/connectors/git';
import { GitHub } from '@rookery/connectors/github';
import { startSimulator, type NewRepository, type Simulator } from '@rookery/simulator';

const root = mkdtempSync(join(tmpdir(), 'git-over-http-'));
const workspaces = new Workspaces(root);
const author = { name: 'Rookery', email: 'rookery@co.test' };
let sim: Simulator;
let github: GitHub;
let repositories = 0;

beforeAll(async () => {
  sim = await startSimulator();
  const settings = sim.environment.github;
  github = new GitHub({
    apiUrl: settings.GITHUB_API_URL,
    serverUrl: settings.GITHUB_SERVER_URL,
    auth: { appId: settings.GITHUB_APP_ID, privateKey: settings.GITHUB_APP_PRIVATE_KEY },
  });
});
afterEach(() => sim.faults.clear());
afterAll(async () => {
  await sim.close();
  rmSync(root, { recursive: true });
});

/** A commit that is ready to push to a repository of its own. */
async function change(
  path = 'a.txt',
  content: Buffer | string = 'b',
  options?: Partial<NewRepository>,
) {
  const name = `api-${++repositories}`;
  const repo = sim.github.addRepository({ name, files: { 'a.txt': 'a' }, ...options }).fullName;
  const remote = github.remote(repo);
  const base = (await workspaces.branches(remote)).heads.get('main')!;
  const workspace = await workspaces.create(name, remote, base);
  mkdirSync(dirname(join(workspace.dir, path)), { recursive: true });
  writeFileSync(join(workspace.dir, path), content);
  const snapshot = await workspace.snapshot();
  const commit = await workspace.commit(snapshot, { message: 'fix: it', author, at: Date.now() });
  const push = (branch = 'fix', expected: string | null = null) =>
    workspace.push(remote, commit, branch, expected);
  return { repo, remote, base, snapshot, commit, push };
}

test('a token that expired during the work is replaced, and none is left on disk', async () => {
  const { repo, snapshot, commit, push } = await change('big.bin', randomBytes(1_500_000));
  sim.clock.advance(61 * 60_000);

  expect(await push()).toBe('pushed');
  expect(sim.github.treeOf(repo, 'fix')).toBe(snapshot.tree);
  expect(sim.github.log(repo, 'fix')[0]).toEqual({ sha: commit, message: 'fix: it', author });
  sim.github.setChecks(repo, ({ pushNumber }) => ({
    statuses: [{ context: `push ${pushNumber}`, state: 'failure' }],
  }));
  expect((await github.checks(repo, commit)).failures).toMatchObject([{ name: 'push 1' }]);

  const files = readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => readFileSync(join(parentPath, name), 'latin1'));
  expect(files.filter((text) => /ghs_|authorization/i.test(text))).toEqual([]);
});

test('a token that stays refused, or is for another repository, needs an operator', async () => {
  const [mine, theirs] = [await change(), await change()];
  const asked: (string | undefined)[] = [];
  const token = async (refused?: string) => `wrong-${asked.push(refused)}`;

  await expect(workspaces.branches({ url: mine.remote.url, token })).rejects.toMatchObject({
    kind: 'operator',
    message: expect.not.stringContaining('wrong-'),
  });
  expect(asked).toEqual([undefined, 'wrong-1']);
  await expect(
    workspaces.branches({ ...mine.remote, url: theirs.remote.url }),
  ).rejects.toMatchObject({
    kind: 'operator',
  });
});

test('a push whose answer was lost can be repeated', async () => {
  const { repo, push } = await change();
  sim.faults.add({ operation: 'github.push', fault: { kind: 'lost-answer' } });

  await expect(push()).rejects.toMatchObject({ kind: 'uncertain' });
  expect(sim.github.branches(repo)).toEqual(['fix', 'main']);
  expect(await push()).toBe('pushed');
});

test('a held push that is dropped has no effect, and one that is overtaken forces nothing', async () => {
  const { repo, push } = await change();
  const hold = () =>
    sim.faults.add({ operation: 'github.push', fault: { kind: 'hold', at: 'before' } });
  hold().drop();
  await expect(push()).rejects.toMatchObject({ kind: 'uncertain' });
  expect(sim.github.branches(repo)).toEqual(['main']);

  const held = hold();
  const pushing = push();
  await held.reached;
  sim.github.commit(repo, 'fix', { 'a.txt': 'theirs' });
  held.release();
  expect(await pushing).toBe('moved');
  expect(sim.github.readFile(repo, 'fix', 'a.txt')).toBe('theirs');
});

test('a refusal names the permission or the rule', async () => {
  const workflow = '.github/workflows/ci.yml';
  const { push, base } = await change(workflow);

  await expect(push()).rejects.toMatchObject({
    kind: 'permanent',
    message: expect.stringContaining('lacks the `workflows` permission'),
  });
  await expect(push('main', base)).rejects.toMatchObject({
    kind: 'permanent',
    message: expect.stringContaining('Changes must be made through a pull request'),
    details: { code: 'protected-branch' },
  });
  expect(await (await change(workflow, '', { workflowsPermission: true })).push()).toBe('pushed');
});

test('a failed fetch can be retried, and a missing commit cannot', async () => {
  const { repo, remote } = await change();
  const newer = sim.github.commit(repo, 'main', { 'a.txt': 'newer' });
  sim.faults.add({ operation: 'github.fetch', fault: { kind: 'error', status: 503 } });

  await expect(workspaces.create('again', remote, newer)).rejects.toMatchObject({ kind: 'retry' });
  expect(await (await workspaces.create('again', remote, newer)).readBaseFile('a.txt')).toBe(
    'newer',
  );
  await expect(workspaces.create('again', remote, '1'.repeat(40))).rejects.toMatchObject({
    kind: 'permanent',
  });
});
