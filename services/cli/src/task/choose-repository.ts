import {
  findRepository,
  listOf,
  repositoriesMeant,
  withChoice,
  withOrganisation,
} from '@rookery/rules';
import { InputError } from '@rookery/runtime';
import {
  type AgentChoice,
  agentChoiceSchema,
  agentMismatch,
  type CodingPolicy,
  type Policy,
  type Repository,
} from '@rookery/schemas';
import { existsSync } from 'node:fs';
import { askGit, describeCheckout } from './local-repository';

export interface RepositoryOptions extends AgentChoice {
  repo?: string;
  base?: string;
  setup?: string;
  lint?: string;
  test?: string;
  allowHost?: string[];
}

export function codingOf({ coding }: Policy): CodingPolicy {
  if (coding) return coding;
  throw new InputError('The coding job is off. Add "coding: {}" to rookery.yaml.');
}

export async function chooseRepository(
  policy: CodingPolicy,
  task: string,
  options: RepositoryOptions,
): Promise<Repository> {
  const { repo, base, setup, lint, test, allowHost = [] } = options;
  const [issue] = agentChoiceSchema.safeParse(options).error?.issues ?? [];
  if (issue) throw new InputError(`--${issue.path.join()}: ${issue.message}.`);
  const found = withChoice(repo ? await byNameOrPath(policy, repo) : byTask(policy, task), options);
  const mismatch = agentMismatch(policy, found);
  if (mismatch) throw new InputError(mismatch);
  return {
    ...found,
    base: base ?? found.base,
    setup: setup ?? found.setup,
    lint: lint ?? found.lint,
    test: test ?? found.test,
    allowHosts: [...found.allowHosts, ...allowHost],
  };
}

async function byNameOrPath(policy: CodingPolicy, repo: string): Promise<Repository> {
  const configured = findRepository(policy.repositories, repo);
  if (configured) return configured;
  if (!existsSync(repo) && policy.organisation) {
    const fullName = `${policy.organisation.name}/${repo.replace(`${policy.organisation.name}/`, '')}`;
    const inOrganisation =
      /^[\w.-]+\/[\w.-]+$/.test(fullName) &&
      findRepository(withOrganisation(policy, [fullName]), fullName);
    if (inOrganisation) return inOrganisation;
  }

  // A checkout of a configured repository stands for that repository, and is itself left alone.
  const checkout = await describeCheckout(repo);
  const origin = (await askGit(repo, 'remote', 'get-url', 'origin')) ?? '';
  const onGitHub = /github\.com[:/](.+?)(?:\.git)?$/i.exec(origin)?.[1]?.toLowerCase();
  const isSame = ({ github, remote }: Repository): boolean =>
    github ? github.toLowerCase() === onGitHub : remote === origin || remote === checkout.remote;
  return policy.repositories.find(isSame) ?? checkout;
}

function byTask({ repositories }: CodingPolicy, task: string): Repository {
  const [only, ...others] = repositoriesMeant(repositories, task);
  if (only && others.length === 0) return only;
  const names = repositories.map(({ name }) => name);
  throw new InputError(
    `Which repository? Give --repo with a path${only ? `, or one of ${listOf(names)}` : ''}.`,
  );
}
