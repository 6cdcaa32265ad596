import type { Snapshot, Workspace } from '@rookery/connectors/git';
import { checksOf, land, OUR_SIDE, post, release, unproven } from '@rookery/rules';
import type { CodingTask, Conclusion, FileChange, Landing } from '@rookery/schemas';
import { remoteOf } from '../coding/dependencies';
import type { Seat } from '../coding/hosting';
import { inspectChange } from '../coding/inspection';
import { commitMessageOf } from '../coding/pushing';
import { planOf } from '../coding/workbench';
import { later } from '../effects';
import { tipOf, unlandedFiles } from './branch';
import { claimFiles } from './claims';
import { type FleetDependencies, standingOf } from './dependencies';
import { describeCrew } from './pull-request';

/** `paused`: it must wait for a file. `conflict`: its edits clash with the branch's. */
export type LandingResult = 'landed' | 'paused' | 'conflict' | Conclusion;

const HAND_OVER = 'chore: hand over unfinished work\n\nAnother agent needs these files.';

/**
 * Commits the agent's edits on the crew's branch, and frees its files. It is safe to repeat, with no
 * ledger: edits that the branch already has make no second commit.
 */
export async function landChange(
  dependencies: FleetDependencies,
  seat: Seat,
  { isFinished }: { isFinished: boolean },
): Promise<LandingResult> {
  const { fleet, tasks, workbench } = dependencies;
  const task = await tasks.get(seat.task);
  const { number, repository } = task;
  const snapshot = await unlandedFiles(dependencies, task);
  if (!snapshot) {
    const crew = await fleet.crews.update(repository, (now) => release(now, number));
    if (crew && task.pushed) await describeCrew(dependencies, task, crew); // This may be a retry.
    return 'landed';
  }

  return workbench.withFresh(task, seat.workspace, snapshot, async ({ workspace }) => {
    const { agent, crew: before } = await standingOf(dependencies, task);
    const changes = await workspace.changes(snapshot);
    const paths = changes.map(({ path }) => path);
    if (changes.some(isUnresolved)) return 'conflict';
    const { secrets, concerns } = await inspectChange(dependencies, task, workspace, snapshot);
    if (secrets) return { ending: 'agent-failed', note: secrets.output };
    // It holds them already, unless its claims lapsed while it was taken for dead.
    if (isFinished && (await claimFiles(dependencies, task, paths)).heldBy.length > 0)
      return 'paused';

    const { subject, message } = commitMessageOf(
      isFinished ? task : { ...task, summary: HAND_OVER },
    );
    const commit = await push(dependencies, task, workspace, snapshot, message);
    if (!commit) return 'conflict';

    const key = `${number}:${planOf(task).baseCommit}:${snapshot.tree}`;
    const checks = isFinished ? checksOf(task) : 'not-run';
    const landing: Landing = {
      key,
      task: number,
      by: agent.name,
      commit,
      subject,
      paths,
      checks,
      concerns,
    };
    const entry = { key, agent: agent.number, by: agent.name, text: `Committed "${subject}".` };
    // If the agent was killed meanwhile, its crew may be gone, or another may have taken its place.
    const after = await fleet.crews.update(repository, (now) =>
      now.branch === before.branch
        ? post(land(now, landing), { ...entry, kind: 'log', at: Date.now() })
        : now,
    );
    const crew = after?.branch === before.branch ? after : land(before, landing);
    const own = crew.landings.filter((each) => each.task === number);
    const isUnchecked = unproven(own).some((each) => each.checks === 'not-run');
    await tasks.update(number, () => ({
      pushed: { commit, tree: snapshot.tree },
      concerns: [
        ...new Set(own.flatMap((each) => each.concerns)),
        ...(isUnchecked ? ['Some of its edits were handed over without checks.'] : []),
      ],
    }));
    // An open pull request has the commit from now on, whatever becomes of the agent.
    await describeCrew(dependencies, task, crew);
    return 'landed';
  });
}

function isUnresolved({ path, added }: FileChange): boolean {
  return (
    path.endsWith(`.${OUR_SIDE}`) || added.some((line) => line.trimEnd() === `<<<<<<< ${OUR_SIDE}`)
  );
}

/** Returns the commit that has the edits, or undefined if they clash with the branch. */
async function push(
  dependencies: FleetDependencies,
  task: CodingTask,
  fresh: Workspace,
  own: Snapshot,
  message: string,
): Promise<string | undefined> {
  const { workspaces, github, policy } = dependencies;
  const remote = remoteOf(github, task.repository);
  const { crew } = await standingOf(dependencies, task);
  const { tip, branchExists } = await tipOf(dependencies, task, crew);
  const { workspace, snapshot, conflicts } =
    tip === fresh.baseCommit
      ? { workspace: fresh, snapshot: own, conflicts: [] }
      : await workspaces.rebase(fresh, remote, { onto: tip, snapshot: own, label: OUR_SIDE });
  if (conflicts.length > 0) return undefined;
  if (snapshot.patch.length === 0) return tip;

  const commit = await workspace.commit(snapshot, {
    message,
    author: policy.author,
    at: Date.now(),
  });
  if ((await workspace.push(remote, commit, crew.branch, branchExists ? tip : null)) === 'moved')
    throw later(`${crew.branch} moved while Rookery was adding to it.`, 200);
  return commit;
}
