import { crewPullBody, crewShortfalls, strayPullBody } from '@rookery/rules';
import type { CodingTask, Crew } from '@rookery/schemas';
import { forgeOf, remoteOf } from '../coding/dependencies';
import { commitMessageOf } from '../coding/pushing';
import { planOf } from '../coding/workbench';
import type { Needs } from './dependencies';

type PullNeeds = Needs<'fleet' | 'tasks' | 'effects' | 'github' | 'policy'>;

/** A crew's branch, and the pull request to open for it if need be. */
interface Proposal {
  head: string;
  tip: string | undefined;
  title: string;
  body: string;
  draft: boolean;
}

/** Brings the text of the crew's pull request up to date, if one is open. */
export async function describeCrew(
  { fleet, github }: Needs<'fleet' | 'github'>,
  { repository }: CodingTask,
  first: Crew,
): Promise<void> {
  const repo = repository.github;
  const pull = repo ? await forgeOf(github).findPull(repo, first.branch) : undefined;
  if (!repo || pull?.state !== 'open') return;
  // Looking again stops a slow writer from leaving an old text on top.
  let crew: Crew | undefined = first;
  for (let shown = -1; crew?.branch === first.branch && crew.landings.length > shown;) {
    await forgeOf(github).updatePull(repo, pull.number, { body: crewPullBody(crew) });
    shown = crew.landings.length;
    crew = await fleet.crews.on(repository);
  }
}

/** Returns false, and does nothing, if the task's crew is gone. */
export async function presentCrew(dependencies: PullNeeds, task: CodingTask): Promise<boolean> {
  const crew = await dependencies.fleet.crews.on(task.repository);
  if (!crew || crew.branch !== task.branch) return false;
  if (!task.pushed) return true;
  await propose(dependencies, task, {
    head: crew.branch,
    tip: crew.landings.at(-1)?.commit,
    title: crew.landings.findLast((each) => each.task === task.number)?.subject ?? crew.branch,
    body: crewPullBody(crew),
    draft: crewShortfalls(crew).length > 0,
  });
  await describeCrew(dependencies, task, crew);
  return true;
}

/** With the crew gone, only git knows what landed: a push may have outlived the worker that made it. */
export async function presentLastCommits(
  dependencies: PullNeeds & Needs<'workspaces'>,
  task: CodingTask,
): Promise<void> {
  const { workspaces, github } = dependencies;
  const { repository, branch: head } = task;
  if (!repository.github || !head) return;
  const tip = (await workspaces.branches(remoteOf(github, repository))).heads.get(head);
  const latest = await forgeOf(github).findPull(repository.github, head);
  // A person may have added to the branch before closing it, which the crew's record does not show.
  const isSettled = latest?.state !== 'open' && latest?.headSha === tip;
  if (!tip || isSettled || (await presentCrew(dependencies, task))) return;
  const title = task.pushed ? commitMessageOf(task).subject : head;
  await propose(dependencies, task, { head, tip, title, body: strayPullBody(task), draft: true });
}

/** A crew can outlast its pull request, and later commits then need another. */
async function propose(
  { tasks, effects, github, policy }: PullNeeds,
  task: CodingTask,
  { tip, ...proposal }: Proposal,
): Promise<void> {
  const repo = task.repository.github;
  if (!repo) return;
  const forge = forgeOf(github);
  let pull = await forge.findPull(repo, proposal.head);
  if (pull?.state !== 'open') {
    if (pull?.headSha === tip) return;
    pull = await effects.once({
      key: `fleet:${repo}:${proposal.head}:pull-after:${pull?.number ?? 0}`,
      kind: 'github.createPull',
      perform: () => forge.createPull(repo, { ...proposal, base: planOf(task).baseBranch }),
      // GitHub refuses a second one for the branch, and that refusal is read as "adopt it".
      readBack: async () => undefined,
    });
    await forge.addLabels(repo, pull.number, policy.labels);
  }
  const { number, url, draft } = pull;
  if (task.pushed) await tasks.update(task.number, () => ({ pull: { number, url, draft } }));
}
