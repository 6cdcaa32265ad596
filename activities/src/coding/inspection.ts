import type { Snapshot, Workspace } from '@rookery/connectors/git';
import { findTampering, isProseOnly, reviewRedTests } from '@rookery/rules';
import type { CheckResult, CodingTask, TaskProgress } from '@rookery/schemas';
import { journeyEdits, journeysOf } from '../journeys/steps';
import type { Needs } from './dependencies';
import { scanForSecrets } from './secret-scan';

export type Inspection = Pick<TaskProgress, 'proseOnly' | 'concerns' | 'editedSinceRed'> & {
  secrets?: CheckResult;
};

/** All that can be told from reading a change. Nothing may have run in `workspace` yet. */
export async function inspectChange(
  dependencies: Needs<'tasks' | 'transcripts' | 'holdsOwnSecret' | 'redact'>,
  task: CodingTask,
  workspace: Workspace,
  snapshot: Snapshot,
): Promise<Inspection> {
  const { transcripts, redact } = dependencies;
  const { setup, lint, test } = task.repository;
  const changes = await workspace.changes(snapshot);
  const commands = [setup, lint, test].flatMap((command) => command ?? []);
  const againstBase = findTampering(
    changes,
    commands,
    await workspace.readBaseFile('package.json'),
  );
  for (const step of await journeysOf(dependencies, task))
    againstBase.push(...(await journeyEdits(workspace, changes, step)));

  const red = task.red === 'proved' ? await transcripts.redFiles(task.number) : undefined;
  const sinceRed =
    red && reviewRedTests(await workspace.changes(red), await workspace.changes(snapshot, red));
  const findings = [...againstBase, ...(sinceRed?.tampering ?? [])].map(({ path, finding }) =>
    redact(`${path} ${finding}`),
  );
  return {
    // A plan's ticks are prose, and are the very thing that the checks must bear out.
    proseOnly: task.commission?.job !== 'plans' && isProseOnly(changes),
    concerns: [...new Set([...(await inheritedConcerns(dependencies, task)), ...findings])],
    editedSinceRed: sinceRed?.edited,
    secrets: await scanForSecrets(dependencies, workspace.dir, changes),
  };
}

/** A follow-up is judged on its own commit, but the branch still holds what came before. */
async function inheritedConcerns(
  { tasks }: Needs<'tasks'>,
  { continues, plan }: CodingTask,
): Promise<string[]> {
  if (!continues || !plan?.onEarlierBranch) return [];
  const earlier = await tasks.get(continues);
  return earlier.pushed ? earlier.concerns : inheritedConcerns({ tasks }, earlier);
}
