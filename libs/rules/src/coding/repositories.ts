import type { AgentChoice, CodingPolicy, Place, Repository } from '@rookery/schemas';
import { hasWord } from './words';

const PREPOSITION = '(?:in|on|for|to|of|repo|repository)\\s+(?:the\\s+)?[`"\']?';

const namesOf = ({ name, aliases, github }: Repository): string[] => [
  name,
  ...aliases,
  ...(github ? [github] : []),
];

/** The configured repositories, then the organisation's others. */
export function withOrganisation(
  { repositories, organisation }: CodingPolicy,
  fullNames: string[],
): Repository[] {
  if (!organisation) return repositories;
  const taken = new Set(repositories.flatMap(namesOf).map((name) => name.toLowerCase()));
  const others = fullNames
    .map((github): Repository => ({
      ...organisation,
      github,
      name: github.replace(/.*\//, ''),
      aliases: [],
      channels: [],
    }))
    .filter((repository) => namesOf(repository).every((name) => !taken.has(name.toLowerCase())));
  return [...repositories, ...others];
}

/** For a task that names its own agent or model. */
export function withChoice(repository: Repository, { agent, model }: AgentChoice): Repository {
  return { ...repository, ...(agent && { agent }), ...(model && { model }) };
}

export function findRepository(known: Repository[], name: string): Repository | undefined {
  return known.find((repository) =>
    namesOf(repository).some((each) => each.toLowerCase() === name.toLowerCase()),
  );
}

/**
 * The repositories that a task may mean; one, unless it is unclear. "in api" beats the channel,
 * which beats a name that merely occurs, since names such as "docs" are also ordinary words.
 */
export function repositoriesMeant(known: Repository[], task: string, place?: Place): Repository[] {
  // In the console a repository is chosen outright, and stands where a channel would.
  if (place?.platform === 'console' && place.channel)
    return [findRepository(known, place.channel) ?? []].flat();
  const named = (after: string): Repository[] =>
    known.filter((each) => namesOf(each).some((name) => hasWord(task, name, after)));
  const mapped = (id = ''): Repository[] => known.filter(({ channels }) => channels.includes(id));
  return (
    [named(PREPOSITION), mapped(place?.channel), mapped(place?.team), named('')].find(
      ({ length }) => length > 0,
    ) ?? known
  );
}
