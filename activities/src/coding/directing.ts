import {
  isListed,
  listOf,
  provesSender,
  repositoriesMeant,
  withOrganisation,
} from '@rookery/rules';
import type { Actor, Envelope, Place, Repository, Requester } from '@rookery/schemas';
import { forgeOf, type Needs } from './dependencies';

export const NOT_ALLOWED =
  'You are not among those who may direct coding tasks. An admin can add you to coding.allow.';

async function isAllowed(
  { policy, people }: Needs<'policy' | 'people'>,
  actor: Actor,
): Promise<boolean> {
  const { everyone, people: named, slackGroups } = policy.allow;
  if (
    (everyone && !actor.guest) ||
    isListed(actor, named) ||
    (await people.inSlackGroups(actor, slackGroups))
  )
    return true;
  return named.length > 0 && isListed(await people.linkToDirectory(actor), named);
}

/** The sender, if in `coding.allow`. An outgoing webhook cannot prove who wrote, so it can direct nothing. */
export async function directorOf(
  dependencies: Needs<'policy' | 'people'>,
  { place, sender }: Pick<Envelope, 'place' | 'sender'>,
): Promise<Requester | undefined> {
  const actor = provesSender(place) ? await dependencies.people.identify(place, sender) : undefined;
  if (!actor || !(await isAllowed(dependencies, actor))) return undefined;
  const { platform, id, name, email } = actor;
  return { name, email, chat: { platform, id, name } };
}

export async function knownRepositories({
  policy,
  github,
}: Needs<'policy' | 'github'>): Promise<Repository[]> {
  const listed = policy.organisation
    ? await forgeOf(github).listRepositories(policy.organisation.name)
    : [];
  return withOrganisation(
    policy,
    listed.map(({ fullName }) => fullName),
  );
}

/** The one repository that a message means, or else what to tell its sender. */
export async function repositoryMeant(
  dependencies: Needs<'policy' | 'github'>,
  text: string,
  place: Place,
): Promise<Repository | string> {
  const meant = repositoriesMeant(await knownRepositories(dependencies), text, place);
  const [repository] = meant;
  if (!repository && place.platform === 'console' && place.channel)
    return `No repository called ${place.channel} is open to tasks.`;
  if (!repository)
    return 'No repository is open to tasks yet. An admin can list one in rookery.yaml.';
  if (meant.length === 1) return repository;
  const names = meant.map(({ name }) => name);
  const list =
    names.length > 10 ? `${names.length}, such as ${listOf(names.slice(0, 10))}` : listOf(names);
  return `Which repository? I can choose from ${list}. Ask again with, say, "in ${repository.name}".`;
}
