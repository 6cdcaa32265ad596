import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import type { FastifyInstance } from 'fastify';
import type { CallRequest } from '../core/calls';
import type { Answer, Dialect, Endpoint } from '../core/gateway';
import { Refusal } from '../core/refusal';
import { prefixes } from '../environment';
import { gitEnvironment } from './bare-repository';
import { pushRules } from './push-rules';
import type { StoredRepository } from './repositories';
import { visibleRepository, type Forge } from './rest';

const MAX_PACK_BYTES = 100 * 2 ** 20;
const BACKEND = [
  ...['-c', 'uploadpack.allowReachableSHA1InWant=true'],
  ...['-c', 'receive.autogc=false'],
  'http-backend',
];

export const plainText: Dialect = {
  codeFor: String,
  statusOfCodes: 403,
  format: ({ message }) => message,
};

/**
 * Real git behind a token check. It speaks protocol version 0, in which listing refs, fetching
 * and pushing are requests of their own, so that a fault can pick one of them.
 */
export function serveGit(forge: Forge, server: FastifyInstance): void {
  server.addContentTypeParser(
    ['application/x-git-upload-pack-request', 'application/x-git-receive-pack-request'],
    { parseAs: 'buffer', bodyLimit: MAX_PACK_BYTES },
    (_, body, done) => done(null, body),
  );
  const routes = [
    { operation: 'github.listRefs', method: 'GET', path: '/info/refs' },
    { operation: 'github.fetch', method: 'POST', path: '/git-upload-pack' },
    { operation: 'github.push', method: 'POST', path: '/git-receive-pack' },
  ] as const;
  const endpoints = routes.map((route): Endpoint => ({
    ...route,
    async handle(request) {
      const caller = forge.access.identify(request);
      const repository = visibleRepository(forge, request, caller);
      const { gitDir } = forge.repositories.git(repository);
      const place = { GIT_PROJECT_ROOT: gitDir, PATH_INFO: route.path, REMOTE_USER: caller.login };
      if (route.operation !== 'github.push') return runBackend(request, place);

      if (repository.archived) throw new Refusal(403, 'archived', 'This repository is archived.');
      const rules = pushRules(gitDir, repository, caller);
      const answer = await runBackend(request, { ...place, ...rules });
      recordPush(forge, repository, request);
      return answer;
    },
  }));
  forge.world.gateway.serve(`${prefixes.github}/:owner/:name`, plainText, endpoints);
}

async function runBackend(request: CallRequest, variables: NodeJS.ProcessEnv): Promise<Answer> {
  const env = {
    ...gitEnvironment(),
    ...variables,
    GIT_HTTP_EXPORT_ALL: '1',
    REQUEST_METHOD: request.method,
    QUERY_STRING: String(new URLSearchParams(request.query)),
    CONTENT_TYPE: String(request.headers['content-type']),
    HTTP_CONTENT_ENCODING: String(request.headers['content-encoding']),
  };
  const options = { env, encoding: 'buffer', maxBuffer: MAX_PACK_BYTES, timeout: 60_000 } as const;
  const running = promisify(execFile)('git', BACKEND, options);
  running.child.stdin?.on('error', () => undefined).end(request.bytes);
  // A refused fetch ends in failure, with the reason already in the answer.
  const { stdout } = await running.catch((error: { stdout: Buffer }) => error);

  const split = stdout.indexOf('\r\n\r\n');
  if (split < 0) throw new Refusal(500, 'no-git', 'git http-backend gave no answer.');
  const head = stdout.toString('latin1', 0, split);
  return {
    status: Number(/^Status: (\d+)/m.exec(head)?.[1] ?? 200),
    headers: {
      'content-type': /^Content-Type: (.+)/m.exec(head)?.[1] ?? 'text/plain',
      // Git silently repeats a request when a kept connection breaks, which would hide a fault.
      connection: 'close',
    },
    body: stdout.subarray(split + 4),
  };
}

function recordPush({ repositories }: Forge, repository: StoredRepository, request: CallRequest) {
  // A push begins with the old id, the new id and the name of its ref.
  const start = request.bytes?.toString('utf8', 0, 2000) ?? '';
  const [, sha, branch] = /[\da-f]{40} ([\da-f]{40}) refs\/heads\/([^\0]+)\0/.exec(start) ?? [];
  if (branch && !repositories.git(repository).heads().has(branch)) {
    // GitHub closes the pull request of a branch that is deleted.
    for (const pull of repository.pulls)
      if (pull.head === branch && pull.state === 'open' && !pull.forkOwner) pull.state = 'closed';
  }
  if (!sha || !branch || repositories.git(repository).heads().get(branch) !== sha) return;
  if (repository.pushes.findLast((push) => push.branch === branch)?.sha !== sha) {
    repository.pushes.push({ branch, sha });
  }
  repositories.branchesMoved(repository);
}
