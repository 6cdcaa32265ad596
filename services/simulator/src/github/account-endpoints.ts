import { z } from 'zod';
import type { CallRequest } from '../core/calls';
import type { Endpoint } from '../core/gateway';
import { Refusal } from '../core/refusal';
import { canSee, INSTALLATION_ID, ORGANISATION, type Caller } from './access';
import type { StoredRepository } from './repositories';
import { inRepository, notFound, paged, validated, type Forge } from './rest';

const tokenRequest = z.object({ repositories: z.array(z.string()).optional() });

const GRANTS = {
  permissions: {
    metadata: 'read',
    contents: 'write',
    pull_requests: 'write',
    checks: 'read',
    statuses: 'read',
    actions: 'read',
    issues: 'read',
  },
  events: [
    'issue_comment',
    'pull_request_review',
    'pull_request_review_comment',
    'pull_request',
    'push',
  ],
};

export function wireRepository(repository: StoredRepository): object {
  const { name, fullName, defaultBranch, archived } = repository;
  const owner = { login: ORGANISATION };
  return { name, full_name: fullName, owner, default_branch: defaultBranch, archived };
}

/** Calls that the App makes as itself, with a JWT. */
export function appEndpoints({ access, repositories }: Forge): Endpoint[] {
  const findInstallation = (path: string): Endpoint => ({
    operation: 'github.getInstallation',
    method: 'GET',
    path,
    async handle(request) {
      await access.requireApp(request);
      const { owner, name } = request.params;
      if (owner?.toLowerCase() !== ORGANISATION) throw notFound();
      if (name && !repositories.find(name)) throw notFound();
      return {
        status: 200,
        body: { id: INSTALLATION_ID, account: { login: ORGANISATION }, ...GRANTS },
      };
    },
  });
  return [
    ...['/repos/:owner/:name', '/orgs/:owner', '/users/:owner'].map((account) =>
      findInstallation(`${account}/installation`),
    ),
    {
      operation: 'github.getApp',
      method: 'GET',
      path: '/app',
      async handle(request) {
        await access.requireApp(request);
        return {
          status: 200,
          body: { slug: 'rookery', owner: { login: ORGANISATION }, ...GRANTS },
        };
      },
    },
    {
      operation: 'github.createToken',
      method: 'POST',
      path: '/app/installations/:id/access_tokens',
      async handle(request) {
        await access.requireApp(request);
        if (request.params.id !== String(INSTALLATION_ID)) throw notFound();
        const names = validated('Installation', tokenRequest, request.body).repositories;
        if (names?.some((name) => name.includes('/') || !repositories.find(name))) {
          throw new Refusal(422, 'invalid', 'A repository is not accessible to the installation.');
        }
        const { token, expiresAt } = access.issue(names);
        return { status: 201, body: { token, expires_at: new Date(expiresAt).toISOString() } };
      },
    },
  ];
}

export function repositoryEndpoints(forge: Forge): Endpoint[] {
  const visible = (request: CallRequest, only?: Caller['kind']) => {
    const caller = forge.access.identify(request);
    if (only && caller.kind !== only) throw new Refusal(403, 'forbidden');
    if ((request.params.owner?.toLowerCase() ?? ORGANISATION) !== ORGANISATION) throw notFound();
    return forge.repositories.all.filter((one) => canSee(caller, one)).map(wireRepository);
  };
  const list = { operation: 'github.listRepositories', method: 'GET' } as const;
  return [
    {
      ...list,
      path: '/installation/repositories',
      handle(request) {
        const all = visible(request, 'installation');
        return paged(forge, request, all, (page) => ({
          total_count: all.length,
          repositories: page,
        }));
      },
    },
    { ...list, path: '/orgs/:owner/repos', handle: (call) => paged(forge, call, visible(call)) },
    { ...list, path: '/user/repos', handle: (call) => paged(forge, call, visible(call, 'person')) },
    {
      operation: 'github.getUser',
      method: 'GET',
      path: '/user',
      handle(request) {
        const { kind, login } = forge.access.identify(request);
        if (kind !== 'person') throw new Refusal(403, 'forbidden');
        return { status: 200, body: { login } };
      },
    },
    ...inRepository(forge, [
      {
        operation: 'github.getBranch',
        method: 'GET',
        path: '/branches/*',
        handle({ params: { '*': name = '' } }, repository) {
          const sha = forge.repositories.git(repository).heads().get(name);
          if (!sha) throw new Refusal(404, 'not-found', 'Branch not found');
          const isProtected = repository.protectedBranches.includes(name);
          return { status: 200, body: { name, commit: { sha }, protected: isProtected } };
        },
      },
      {
        operation: 'github.getPermission',
        method: 'GET',
        path: '/collaborators/:login/permission',
        handle({ params }, { collaborators }) {
          const found = collaborators.find(({ login }) => login === params.login);
          if (!found) throw notFound();
          return { status: 200, body: { permission: found.permission } };
        },
      },
    ]),
  ];
}
