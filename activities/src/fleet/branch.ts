import { ConnectorError } from '@rookery/connectors/errors';
import type { Snapshot } from '@rookery/connectors/git';
import { arrival, memberOf, OUR_SIDE, withMember } from '@rookery/rules';
import type { CodingTask, Crew } from '@rookery/schemas';
import { remoteOf } from '../coding/dependencies';
import type { Seat } from '../coding/hosting';
import { planOf } from '../coding/workbench';
import { type Needs, standingOf } from './dependencies';

const ARRIVALS_KEPT = 3;

/** Where the crew's work stands. Until its branch is there, that is the tip of the base branch. */
export async function tipOf(
  { workspaces, github }: Needs<'workspaces' | 'github'>,
  { repository }: CodingTask,
  { branch }: Crew,
): Promise<{ tip: string; baseBranch: string; branchExists: boolean }> {
  const { heads, defaultBranch } = await workspaces.branches(remoteOf(github, repository));
  const baseBranch = repository.base ?? defaultBranch ?? '';
  const tip = heads.get(branch) ?? heads.get(baseBranch);
  if (tip) return { tip, baseBranch, branchExists: heads.has(branch) };
  throw new ConnectorError(
    'operator',
    `${repository.name} has no branch "${baseBranch}". Check its base in rookery.yaml.`,
  );
}

/** The agent's edits that are not on the branch yet. */
export async function unlandedFiles(
  { transcripts }: Needs<'transcripts'>,
  task: CodingTask,
): Promise<Snapshot | undefined> {
  const files = await transcripts.checkpoint(task.number);
  return files?.tree === task.pushed?.tree ? undefined : files;
}

/** Puts the agent's edits on top of the crew's branch as it is now, and tells it what came in. */
export async function catchUp(
  dependencies: Needs<
    'fleet' | 'tasks' | 'transcripts' | 'workbench' | 'workspaces' | 'github' | 'redact'
  >,
  seat: Seat,
): Promise<void> {
  const { fleet, tasks, workbench, workspaces, github, redact } = dependencies;
  const task = await tasks.get(seat.task);
  const { number, repository } = task;
  // Read before the tip, so that no landing is counted that the tip lacks.
  const { crew } = await standingOf(dependencies, task);
  const { tip } = await tipOf(dependencies, task, crew);
  const from = planOf(task).baseCommit;

  if (tip !== from) {
    const { bench } = await workbench.open(task, seat.workspace);
    const own = await unlandedFiles(dependencies, task);
    const { snapshot, conflicts, incoming } = await workspaces.rebase(
      bench.workspace,
      remoteOf(github, repository),
      { onto: tip, snapshot: own, label: OUR_SIDE },
    );
    const news = arrival(tip, redact(incoming), conflicts);
    if (incoming !== '')
      await fleet.crews.update(repository, (now) => {
        const earlier = memberOf(now, number)?.arrivals.filter(({ mark }) => mark !== news.mark);
        return withMember(now, number, {
          arrivals: [...(earlier ?? []), news].slice(-ARRIVALS_KEPT),
        });
      });
    await tasks.moveBase(number, { from, to: tip }, snapshot);
  }
  await fleet.crews.update(repository, (now) =>
    withMember(now, number, { landingsSeen: crew.landings.length }),
  );
}
