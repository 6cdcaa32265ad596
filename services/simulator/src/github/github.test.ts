import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startSimulator } from '../index';
import { useSimulator } from '../test-support/harness';

const folder = mkdtempSync(join(tmpdir(), 'simulator-'));
const stateFile = join(folder, 'state.json');
const harness = useSimulator(() => ({ stateFile }));
afterAll(() => rmSync(folder, { recursive: true }));

function repositoryWithPull(name: string, body = '') {
  const { github } = harness.sim;
  const repo = github.addRepository({ name, files: { 'a.txt': 'one\n' } });
  github.commit(repo, 'fix', { 'a.txt': '<b>two</b>\n' });
  return { repo, pull: github.openPull(repo, { head: 'fix', title: 'Fix <i>it</i>', body }) };
}

async function rest(path: string, body?: object) {
  const { environment, github } = harness.sim;
  const response = await fetch(`${environment.github.GITHUB_API_URL}/repos/co-test/${path}`, {
    method: body ? 'POST' : 'GET',
    headers: { authorization: `token ${github.personalToken}` },
    body: JSON.stringify(body),
  });
  return { status: response.status, body: await response.json() };
}

test('repositories, pull requests and the App key survive a restart', async () => {
  const { repo } = repositoryWithPull('kept');
  const key = harness.sim.environment.github.GITHUB_APP_PRIVATE_KEY;
  await harness.sim.close();

  const { github, environment } = (harness.sim = await startSimulator({ stateFile }));
  github.addRepository({ name: 'kept', files: {} });
  github.commit(repo, 'main', { '日本語 #1.txt': 'b' });
  github.mergePull(repo, 1);
  expect(github.pulls(repo)).toMatchObject([{ state: 'merged', head: 'fix' }]);
  expect(github.readFile(repo, 'main', 'a.txt')).toBe('<b>two</b>\n');
  expect(github.readFile(repo, 'main', '日本語 #1.txt')).toBe('b');
  expect(environment.github.GITHUB_APP_PRIVATE_KEY).toBe(key);
  expect(existsSync(`${stateFile}.github`)).toBe(true);
});

test("it has GitHub's traps", async () => {
  repositoryWithPull('traps');
  harness.sim.github.commit('traps', 'long', { 'a.txt': null });

  expect((await rest('traps/pulls?head=other')).body).toHaveLength(1);
  expect((await rest('traps/pulls?head=co-test:other')).body).toHaveLength(0);
  expect((await rest('traps/commits/fix/status')).body).toMatchObject({ state: 'pending' });
  const tooLong = { head: 'long', base: 'main', title: 'Long', body: 'x'.repeat(65_537) };
  expect(await rest('traps/pulls', tooLong)).toMatchObject({
    status: 422,
    body: { message: 'Validation Failed', errors: [{ field: 'body' }] },
  });
});

test("a pull request's page shows what people wrote as text", async () => {
  const { pull } = repositoryWithPull('page', '<script>alert(1)</script>');

  const response = await fetch(pull.url);
  const html = await response.text();
  expect(response.headers.get('content-security-policy')).toContain("default-src 'none'");
  expect(html).toContain('Simulated GitHub');
  expect(html).toContain('<span class="added">+&lt;b&gt;two&lt;/b&gt;</span>');
  expect(html).not.toMatch(/<(script|i|b)>/);
});
