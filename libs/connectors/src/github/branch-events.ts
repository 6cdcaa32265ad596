import type { ForgeEvent } from '@rookery/schemas';
import { z } from 'zod';
import { parsePayload } from '../chat/webhook';
import { digest } from './text';

const BRANCHES = 'refs/heads/';

const pushPayload = z.object({
  repository: z.object({ full_name: z.string(), default_branch: z.string() }),
  ref: z.string(),
  before: z.string(),
  after: z.string(),
  deleted: z.boolean().optional(),
});

const pullPayload = z.object({
  action: z.string(),
  repository: z.object({ full_name: z.string() }),
  pull_request: z.object({
    number: z.int(),
    html_url: z.string(),
    updated_at: z.string().optional(),
    merged_at: z.string().nullish(),
    head: z.object({ ref: z.string(), repo: z.object({ full_name: z.string() }).nullable() }),
  }),
});

/** Takes a delivery that has been verified. */
export function readBranchEvent(kind: string, json: string): ForgeEvent | undefined {
  if (kind === 'push') return readPush(parsePayload(pushPayload, json));
  return kind === 'pull_request' ? readPull(parsePayload(pullPayload, json)) : undefined;
}

function readPush({
  repository,
  ref,
  before,
  after,
  deleted,
}: z.infer<typeof pushPayload>): ForgeEvent | undefined {
  if (deleted || !ref.startsWith(BRANCHES)) return undefined;
  const [repo, branch] = [repository.full_name, ref.slice(BRANCHES.length)];
  const change = { kind: 'push', isDefaultBranch: branch === repository.default_branch } as const;
  return {
    type: 'forge',
    key: digest(repo.toLowerCase(), ref, before, after),
    repo,
    branch,
    change,
  };
}

function readPull({
  action,
  repository,
  pull_request,
}: z.infer<typeof pullPayload>): ForgeEvent | undefined {
  const { number, html_url: url, updated_at = '', merged_at, head } = pull_request;
  const repo = repository.full_name;
  // A fork may have a branch of the same name as one of Rookery's.
  if (!['opened', 'closed'].includes(action) || head.repo?.full_name !== repo) return undefined;
  const state = action === 'opened' ? 'open' : merged_at ? 'merged' : 'closed';
  const key = digest(repo.toLowerCase(), 'pull_request', number, state, updated_at);
  return {
    type: 'forge',
    key,
    repo,
    branch: head.ref,
    change: { kind: 'pull', number, url, state },
  };
}
