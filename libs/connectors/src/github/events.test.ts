import { createHmac } from 'node:crypto';
import { readGitHubEvent } from './events';
import { marked } from './text';

const SECRET = 'made-up-secret';
const comment = { id: 7, body: '名前を変えて', user: { login: 'max', type: 'User' } };
const payload = {
  action: 'created',
  repository: { full_name: 'co-test/api' },
  issue: { number: 3, pull_request: {} },
  comment,
};

function read(event: string, body: string, { secret = SECRET, type = 'application/json' } = {}) {
  const signature = `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`;
  const headers = {
    'x-github-event': event,
    'x-hub-signature-256': signature,
    'content-type': type,
  };
  return readGitHubEvent({ headers, body: Buffer.from(body) }, secret);
}

const readComment = (changes: object) =>
  read('issue_comment', JSON.stringify({ ...payload, ...changes }));

test('JSON and a form give the same comment', async () => {
  const form = String(new URLSearchParams({ payload: JSON.stringify(payload) }));
  const fromForm = await read('issue_comment', form, { type: 'application/x-www-form-urlencoded' });

  expect(fromForm).toMatchObject({ repo: 'co-test/api', pull: 3, body: comment.body });
  expect(await readComment({})).toEqual(fromForm);
});

test.each([
  ['an edit', { action: 'edited' }],
  ['a comment on a plain issue', { issue: { number: 3 } }],
  ['a bot', { comment: { ...comment, user: { login: 'ci[bot]', type: 'Bot' } } }],
  ["Rookery's own, under a person's token", { comment: { ...comment, body: marked('Done', 'k') } }],
])('%s is ignored', async (_, changes) => {
  expect(await readComment(changes)).toBeUndefined();
});

test('a reply that quotes Rookery is not ignored', async () => {
  const body = `${marked('Done', 'k').replace(/^/gm, '> ')}\n\nNot quite.`;
  expect(await readComment({ comment: { ...comment, body } })).toMatchObject({ body });
});

test('other events are ignored, bad payloads refused, and an empty secret proves nothing', async () => {
  expect(await read('ping', '{"zen":"Hello"}')).toBeUndefined();
  await expect(readComment({ comment: null })).rejects.toMatchObject({ status: 400 });
  await expect(read('ping', '{}', { secret: '' })).rejects.toMatchObject({ status: 401 });
});

describe('news of a branch', () => {
  const repository = { full_name: 'co-test/api', default_branch: 'main' };
  const push = (changes: object) =>
    read(
      'push',
      JSON.stringify({ repository, ref: 'refs/heads/main', before: 'a', after: 'b', ...changes }),
    );
  const closed = (repo: object | null) => {
    const pull_request = { number: 3, html_url: 'u', merged_at: 'now', head: { ref: 'x', repo } };
    return read('pull_request', JSON.stringify({ action: 'closed', repository, pull_request }));
  };

  test('is a push or a merge', async () => {
    expect(await push({})).toMatchObject({ branch: 'main', change: { isDefaultBranch: true } });
    expect(await closed(repository)).toMatchObject({ branch: 'x', change: { state: 'merged' } });
  });

  test("is not a tag, a deletion or a fork's pull request", async () => {
    const others = [
      push({ ref: 'refs/tags/main' }),
      push({ deleted: true }),
      closed({ full_name: 'max/api' }),
      closed(null),
    ];
    for (const other of others) expect(await other).toBeUndefined();
  });
});
