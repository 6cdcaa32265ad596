import { z } from 'zod';
import type { CallRequest } from '../core/calls';
import type { Endpoint } from '../core/gateway';
import { ORGANISATION } from './access';
import { wireComment, type Pulls } from './pulls';
import type { StoredPull, StoredRepository } from './repositories';
import { inRepository, paged, validated, type Forge } from './rest';

const limited = (field: string, most: number) =>
  z
    .string()
    .refine(
      (text) => [...text].length <= most,
      `${field} is too long (maximum is ${most} characters)`,
    );

const title = limited('title', 256).min(1);
const body = limited('body', 65_536);
const newPull = z.object({
  head: z.string().transform((head) => head.replace(`${ORGANISATION}:`, '')),
  base: z.string(),
  title,
  body: body.optional(),
  draft: z.boolean().optional(),
});
const edits = z.object({ title, body }).partial();
const newLabels = z.object({ labels: z.array(limited('name', 50)).min(1) });
const newComment = z.object({ body: body.min(1) });

export function pullEndpoints(forge: Forge, pulls: Pulls): Endpoint[] {
  const pullOf = ({ params }: CallRequest, repository: StoredRepository) =>
    pulls.get(repository, Number(params.number));

  return inRepository(forge, [
    {
      operation: 'github.listPulls',
      method: 'GET',
      path: '/pulls',
      handle(request, repository) {
        const found = repository.pulls.filter((pull) => matches(pull, request.query));
        const newestFirst = found.reverse().map((pull) => pulls.wire(repository, pull));
        return paged(forge, request, newestFirst);
      },
    },
    {
      operation: 'github.createPull',
      method: 'POST',
      path: '/pulls',
      handle(request, repository, { login }) {
        const pull = pulls.open(repository, login, validated('Issue', newPull, request.body));
        return { status: 201, body: pulls.wire(repository, pull) };
      },
    },
    {
      operation: 'github.updatePull',
      method: 'PATCH',
      path: '/pulls/:number',
      handle(request, repository) {
        const pull = pullOf(request, repository);
        Object.assign(pull, validated('Issue', edits, request.body));
        return { status: 200, body: pulls.wire(repository, pull) };
      },
    },
    {
      operation: 'github.addLabels',
      method: 'POST',
      path: '/issues/:number/labels',
      handle(request, repository) {
        const pull = pullOf(request, repository);
        const { labels } = validated('Label', newLabels, request.body);
        pull.labels = [...new Set([...pull.labels, ...labels])];
        return { status: 200, body: pull.labels.map((name) => ({ name })) };
      },
    },
    {
      operation: 'github.listComments',
      method: 'GET',
      path: '/issues/:number/comments',
      handle(request, repository) {
        const { comments } = pullOf(request, repository);
        const plain = comments.filter(({ kind }) => kind === 'issue_comment');
        return paged(forge, request, plain.map(wireComment));
      },
    },
    {
      operation: 'github.createComment',
      method: 'POST',
      path: '/issues/:number/comments',
      handle(request, repository, { login }) {
        const pull = pullOf(request, repository);
        const { body } = validated('IssueComment', newComment, request.body);
        const comment = pulls.comment(pull, { kind: 'issue_comment', login, body });
        return { status: 201, body: wireComment(comment) };
      },
    },
  ]);
}

function matches(pull: StoredPull, { state = 'open', head = '' }: CallRequest['query']): boolean {
  if (state !== 'all' && (state === 'open') !== (pull.state === 'open')) return false;
  const [owner, branch] = head.split(':');
  // As on GitHub, a head without its owner filters nothing.
  if (branch === undefined) return true;
  return branch === pull.head && owner?.toLowerCase() === (pull.forkOwner ?? ORGANISATION);
}
