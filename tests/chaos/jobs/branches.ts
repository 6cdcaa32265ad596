import type { Simulator } from '@rookery/simulator';

/** Each branch but the base, with the commits that it adds and the lines of one file. */
export function workBranches(
  github: Simulator['github'],
  repository: string,
  file: string,
  baseCommits = 1,
) {
  return github
    .branches(repository)
    .filter((name) => name !== 'main')
    .map((name) => ({
      name,
      commits: github.log(repository, name).length - baseCommits,
      lines: github.readFile(repository, name, file)?.split('\n') ?? [],
    }));
}
