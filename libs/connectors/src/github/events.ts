import { verify } from '@octokit/webhooks-methods';
import type { ForgeEvent } from '@rookery/schemas';
import { z } from 'zod';
import { header, parsePayload, WebhookRefusal, type WebhookRequest } from '../chat/webhook';
import { readBranchEvent } from './branch-events';
import { digest, isMarked } from './text';

/** Something that a person wrote on a pull request. Whether they may steer is for the caller. */
export interface ReviewComment {
  /** The same however often the comment is delivered. */
  key: string;
  repo: string;
  pull: number;
  login: string;
  body: string;
  path?: string;
  line?: number;
  diffHunk?: string;
}

const numbered = z.object({ number: z.int() });
const repository = z.object({ full_name: z.string() });
const writing = z.object({
  id: z.int(),
  body: z.string().nullable(),
  /** Null for a deleted account. */
  user: z.object({ login: z.string(), type: z.string().optional() }).nullable(),
  path: z.string().optional(),
  line: z.int().nullish(),
  diff_hunk: z.string().optional(),
});

interface Reading {
  action: string;
  payload: z.ZodType<{
    repository: z.infer<typeof repository>;
    /** Absent for a comment on a plain issue. */
    pull_request?: z.infer<typeof numbered>;
    comment: z.infer<typeof writing>;
  }>;
}

const EVENTS = new Map<string, Reading>(
  Object.entries({
    pull_request_review_comment: {
      action: 'created',
      payload: z.object({ repository, pull_request: numbered, comment: writing }),
    },
    pull_request_review: {
      action: 'submitted',
      payload: z
        .object({ repository, pull_request: numbered, review: writing })
        .transform(({ review, ...rest }) => ({ ...rest, comment: review })),
    },
    issue_comment: {
      action: 'created',
      payload: z
        .object({
          repository,
          issue: numbered.extend({ pull_request: z.object({}).nullish() }),
          comment: writing,
        })
        .transform(({ issue, ...rest }) => ({
          ...rest,
          pull_request: issue.pull_request ? issue : undefined,
        })),
    },
  }),
);

/** Verifies a delivery, and returns the comment or the news of a branch in it, if there is any. */
export async function readGitHubEvent(
  request: WebhookRequest,
  secret: string,
): Promise<ReviewComment | ForgeEvent | undefined> {
  const json = await verifiedJson(request, secret);
  const kind = header(request, 'x-github-event');
  const event = EVENTS.get(kind);
  if (!event) return readBranchEvent(kind, json);
  if (parsePayload(z.object({ action: z.string() }), json).action !== event.action) {
    return undefined;
  }

  const { repository, pull_request, comment } = parsePayload(event.payload, json);
  const { id, user, path, line, diff_hunk } = comment;
  const body = comment.body?.trim();
  if (!pull_request || !user || user.type === 'Bot' || !body || isMarked(body)) return undefined;
  return {
    key: digest(repository.full_name.toLowerCase(), kind, id),
    repo: repository.full_name,
    pull: pull_request.number,
    login: user.login,
    body,
    path,
    line: line ?? undefined,
    diffHunk: diff_hunk,
  };
}

async function verifiedJson(request: WebhookRequest, secret: string): Promise<string> {
  const text = request.body.toString();
  const signature = header(request, 'x-hub-signature-256');
  if (!secret || !text || !signature || !(await verify(secret, text, signature))) {
    throw new WebhookRefusal(401, 'The signature does not match GITHUB_WEBHOOK_SECRET.');
  }
  // A repository's webhook sends a form unless it is told otherwise.
  const isForm = header(request, 'content-type').startsWith('application/x-www-form-urlencoded');
  return isForm ? (new URLSearchParams(text).get('payload') ?? '') : text;
}
