import { randomUUID } from 'node:crypto';
import type { CallRequest } from '../core/calls';
import type { Endpoint } from '../core/gateway';
import { Refusal } from '../core/refusal';
import { prefixes } from '../environment';
import type { StoredRepository } from './repositories';
import { inRepository, notFound, paged, type Forge } from './rest';

export interface CheckRun {
  name: string;
  /** `completed` if there is a conclusion, and otherwise `in_progress`. */
  status?: 'queued' | 'in_progress' | 'waiting' | 'requested' | 'pending' | 'completed';
  conclusion?:
    'success' | 'failure' | 'neutral' | 'cancelled' | 'skipped' | 'timed_out' | 'action_required';
  summary?: string;
  /** Makes it a GitHub Actions job, with this log. */
  log?: string;
}

export interface CommitStatus {
  context: string;
  state: 'pending' | 'success' | 'failure' | 'error';
  description?: string;
  url?: string;
}

/** Asked at every poll. `pushNumber` counts a branch's pushes from 1, and is 0 for other commits. */
export type ChecksScript = (commit: { sha: string; branch?: string; pushNumber: number }) => {
  checkRuns?: CheckRun[];
  statuses?: CommitStatus[];
};

const LOG_LINK_LIFE_MS = 60_000;

/** CI, as a test scripts it. Scripts are functions, so they do not survive a restart. */
export class Checks {
  readonly scripts = new Map<StoredRepository, ChecksScript>();
  private readonly runIds = new Map<string, number>();
  private readonly logs = new Map<string, string>();
  private readonly logLinks = new Map<string, { log: string; expiresAt: number }>();

  constructor(private readonly forge: Forge) {}

  endpoints(): Endpoint[] {
    const { forge } = this;
    const download: Endpoint = {
      operation: 'github.downloadLog',
      method: 'GET',
      path: '/logs/:link',
      handle: ({ params }) => {
        const link = this.logLinks.get(params.link ?? '');
        if (!link || link.expiresAt < forge.world.clock.now()) throw notFound();
        return { status: 200, body: link.log.replace(/^/gm, '2026-01-01T00:00:00.0000000Z ') };
      },
    };
    return inRepository(forge, [
      {
        operation: 'github.listCheckRuns',
        method: 'GET',
        path: '/commits/:ref/check-runs',
        handle: (request, repository) => {
          const { sha, checkRuns = [] } = this.ask(request, repository);
          const runs = checkRuns.map((run) => this.wireRun(repository, sha, run));
          return paged(forge, request, runs, (page) => ({
            total_count: runs.length,
            check_runs: page,
          }));
        },
      },
      {
        operation: 'github.getStatus',
        method: 'GET',
        path: '/commits/:ref/status',
        handle: (request, repository) => {
          const { sha, statuses = [] } = this.ask(request, repository);
          return paged(forge, request, statuses, (page) => ({
            sha,
            state: combined(statuses),
            total_count: statuses.length,
            statuses: page.map(({ context, state, description = null, url = null }) => ({
              ...{ context, state, description },
              target_url: url,
            })),
          }));
        },
      },
      {
        operation: 'github.getJobLog',
        method: 'GET',
        path: '/actions/jobs/:id/logs',
        handle: ({ params }, { name }) => {
          const log = this.logs.get(`${name} ${params.id}`);
          if (log === undefined) throw notFound();
          const link = randomUUID();
          this.logLinks.set(link, { log, expiresAt: forge.world.clock.now() + LOG_LINK_LIFE_MS });
          const location = `${forge.world.url}${prefixes.githubApi}/logs/${link}`;
          return { status: 302, headers: { location } };
        },
      },
    ]).concat(download);
  }

  private ask({ params }: CallRequest, repository: StoredRepository) {
    const sha = this.forge.repositories.git(repository).resolve(`${params.ref}^{commit}`);
    if (!sha) throw new Refusal(422, 'invalid', `No commit found for SHA: ${params.ref}`);
    const branch = repository.pushes.findLast((push) => push.sha === sha)?.branch;
    const toBranch = repository.pushes.filter((push) => push.branch === branch);
    const pushNumber = toBranch.findLastIndex((push) => push.sha === sha) + 1;
    return { sha, ...this.scripts.get(repository)?.({ sha, branch, pushNumber }) };
  }

  private wireRun(repository: StoredRepository, sha: string, run: CheckRun): object {
    const key = `${repository.name} ${sha} ${run.name}`;
    const id = this.runIds.get(key) ?? this.forge.repositories.nextId();
    this.runIds.set(key, id);
    if (run.log !== undefined) this.logs.set(`${repository.name} ${id}`, run.log);
    return {
      id,
      name: run.name,
      head_sha: sha,
      status: run.status ?? (run.conclusion ? 'completed' : 'in_progress'),
      conclusion: run.conclusion ?? null,
      html_url: `${this.forge.repositories.urlOf(repository)}/runs/${id}`,
      output: { title: null, summary: run.summary ?? null, text: null },
      app: { slug: run.log === undefined ? 'other-ci' : 'github-actions' },
    };
  }
}

/** As on GitHub, a commit with no statuses is `pending`. */
function combined(statuses: CommitStatus[]): string {
  const states = statuses.map(({ state }) => state);
  if (states.includes('failure') || states.includes('error')) return 'failure';
  return states.length === 0 || states.includes('pending') ? 'pending' : 'success';
}
