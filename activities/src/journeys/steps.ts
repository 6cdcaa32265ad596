import type { Workspace } from '@rookery/connectors/git';
import { journeyCheckName, type Tampering } from '@rookery/rules';
import { findJourneyEdits } from '@rookery/rules/journeys';
import { InputError, parseYamlFile } from '@rookery/runtime';
import type { CheckResult, CodingTask, FileChange, JourneyStep } from '@rookery/schemas';
import { type JourneyFile, journeyFileSchema } from '@rookery/schemas/journey-file';
import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import type { Needs } from '../coding/dependencies';
import type { Bench } from '../coding/workbench';
import { walkOnBench } from './walk-on-bench';

/** Those of the task's blueprint and of the tasks that it continues, each file once. */
export async function journeysOf(
  { tasks }: Needs<'tasks'>,
  task: CodingTask,
): Promise<JourneyStep[]> {
  const earlier = task.continues
    ? await journeysOf({ tasks }, await tasks.get(task.continues))
    : [];
  const own = (task.plan?.steps ?? []).filter((step) => 'journey' in step);
  return [...new Map([...earlier, ...own].map((step) => [step.journey, step])).values()];
}

/** The seed never changes in a thread, so a failing journey cannot pass by taking other steps. */
export function walkStep(
  { threadKey }: CodingTask,
  bench: Bench,
  step: JourneyStep,
): Promise<CheckResult> {
  const seed = parseInt(createHash('sha256').update(threadKey).digest('hex').slice(0, 5), 16);
  return walkOnBench(bench, journeyCheckName(step.name), { file: step.journey, seed });
}

/** What a journey is made of is read from the base commit, which the agent cannot alter. */
export async function journeyEdits(
  workspace: Workspace,
  changes: FileChange[],
  { name, journey }: JourneyStep,
): Promise<Tampering[]> {
  const file = posix.normalize(journey);
  const beside = (path: string): string => posix.join(posix.dirname(file), path).replace(/\/$/, '');
  const { actors = {}, setUp } = readIfValid(await workspace.readBaseFile(file));
  const models = Object.values(actors).map(({ model }) => beside(model));
  const folders = [posix.dirname(file)];
  for (const path of models) {
    const isFolder = (await workspace.readBaseFile(posix.join(path, 'model'))) !== undefined;
    folders.push(isFolder ? path : posix.dirname(path));
  }
  const files = [file, ...models, ...(setUp ? [beside(setUp)] : [])];
  return findJourneyEdits(changes, name, { files, folders });
}

/** One that is missing or malformed passes only if it is itself changed, which is then found. */
function readIfValid(source = ''): Partial<JourneyFile> {
  try {
    return parseYamlFile(source, 'The journey', journeyFileSchema);
  } catch (error) {
    if (error instanceof InputError) return {};
    throw error;
  }
}
