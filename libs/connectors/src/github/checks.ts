import { stripVTControlCharacters } from 'node:util';
import { isConnectorError, unanswered } from '../errors';
import type { GitHubApi } from './api';
import { splitName, type Client } from './client';
import { cut } from './text';

const MAX_FAILURES = 10;
const MAX_SUMMARY_LENGTH = 2000;
const MAX_LOG_LENGTH = 8000;
const LOG_DEADLINE_MS = 30_000;
const HARMLESS = new Set(['success', 'neutral', 'skipped']);

export interface CheckFailure {
  name: string;
  url?: string;
  /** The check's own summary, then the end of its job's log where there is one. */
  output: string;
}

export interface Checks {
  /** One failure makes it `failed`, even while other checks run. */
  state: 'none' | 'pending' | 'passed' | 'failed';
  /** Ten at most. */
  failures: CheckFailure[];
}

type Where = ReturnType<typeof splitName>;

/** Check runs and commit statuses are separate systems, and a repository may use both. */
export async function readChecks(api: GitHubApi, repo: string, sha: string): Promise<Checks> {
  const where = splitName(repo);
  const commit = { ...where, ref: sha, per_page: 100 };
  const runs = await api.call(where, 'Checks: read', (client) =>
    client.paginate('GET /repos/{owner}/{repo}/commits/{ref}/check-runs', commit),
  );
  const statuses = await api.call(where, 'Commit statuses: read', (client) =>
    listStatuses(client, commit),
  );

  const failedRuns = runs
    .filter(({ conclusion }) => conclusion && !HARMLESS.has(conclusion))
    // When one job of a matrix fails the rest are cancelled, and they have nothing to tell.
    .sort((a, b) => Number(a.conclusion === 'cancelled') - Number(b.conclusion === 'cancelled'))
    .slice(0, MAX_FAILURES)
    .map(async ({ id, name, html_url, conclusion, output, app }) => {
      const summary = [output.title, output.summary, output.text].filter(Boolean).join('\n');
      const log = app?.slug === 'github-actions' ? await jobLog(api, where, id) : '';
      const told = `${cut(summary, MAX_SUMMARY_LENGTH)}\n${log}`.trim();
      return { name, url: html_url ?? undefined, output: told || `Ended as ${conclusion}.` };
    });
  const failedStatuses = statuses
    .filter(({ state }) => state === 'failure' || state === 'error')
    .map(({ context, target_url, description, state }) => ({
      name: context,
      url: target_url ?? undefined,
      output: cut(description || `Ended as ${state}.`, MAX_SUMMARY_LENGTH),
    }));
  const failures = [...(await Promise.all(failedRuns)), ...failedStatuses].slice(0, MAX_FAILURES);

  if (failures.length > 0) return { state: 'failed', failures };
  if (runs.length + statuses.length === 0) return { state: 'none', failures };
  const running =
    runs.some(({ status }) => status !== 'completed') ||
    statuses.some(({ state }) => state === 'pending');
  return { state: running ? 'pending' : 'passed', failures };
}

/** The answer's combined state is of no use: it says `pending` when there are no statuses. */
async function listStatuses(client: Client, commit: Where & { ref: string }) {
  const route = 'GET /repos/{owner}/{repo}/commits/{ref}/status';
  const statuses = [];
  for (let page = 1; ; page++) {
    const { data } = await client.request(route, { ...commit, page });
    statuses.push(...data.statuses);
    if (data.statuses.length === 0 || statuses.length >= data.total_count) return statuses;
  }
}

async function jobLog(api: GitHubApi, where: Where, id: number | bigint): Promise<string> {
  const job = { ...where, job_id: Number(id), request: { redirect: 'manual' } } as const;
  try {
    const { headers } = await api.call(where, 'Actions: read', (client) =>
      client.request('GET /repos/{owner}/{repo}/actions/jobs/{job_id}/logs', job),
    );
    return headers.location ? relevantEnd(await downloadEnd(headers.location)) : '';
  } catch (error) {
    // The check has failed whether or not its log can be had.
    if (!isConnectorError(error, 'retry', 'uncertain', 'operator', 'permanent')) throw error;
    return `The job's log could not be read. ${error.message}`;
  }
}

/** The link carries its own authority, so no token goes with it. */
async function downloadEnd(url: string): Promise<string> {
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(LOG_DEADLINE_MS) });
    const decoder = new TextDecoder();
    let end = '';
    for await (const chunk of response.body ?? []) {
      end = (end + decoder.decode(chunk, { stream: true })).slice(-32 * MAX_LOG_LENGTH);
    }
    return response.ok ? end : '';
  } catch (error) {
    throw unanswered("GitHub's log storage", error);
  }
}

/** A job goes on to tidy up after its last error, which would crowd out the cause. */
function relevantEnd(log: string): string {
  const lines = stripVTControlCharacters(log)
    .split(/\r?\n/)
    .map((line) => line.replace(/^\d{4}-[\d-]+T[\d:.]+Z /, ''));
  const lastError = lines.findLastIndex((line) => line.startsWith('##[error]'));
  const relevant = lastError < 0 ? lines : lines.slice(0, lastError + 1);
  return relevant.join('\n').slice(-MAX_LOG_LENGTH).toWellFormed();
}
