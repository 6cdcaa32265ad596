import type { Plan, PlanRun, PlanTask, PlanTaskStatus, RunEnding } from '@rookery/schemas';
import { decode } from './encoding';
import { byNumber, isCompleted, isPlanName, PLAN_FOLDERS, SHELVES } from './names';
import { parsePlan, problemText } from './parse';

export const MAX_PLAN_BYTES = 2 ** 20;
const NEVER_PLANS = /^(?:memory|release_notes|commit|readme)\.md$/i;

/** A folder on a disk, or a commit. */
export interface PlanFiles {
  /** The names in a folder; none if it is missing. */
  list(folder: string): Promise<string[]>;
  /** Undefined if it is no file. Past `maxBytes`, the rest may be left out. */
  read(path: string, maxBytes: number): Promise<Uint8Array | undefined>;
}

export function readPlan(file: string, bytes: Uint8Array | undefined): Plan {
  const unreadable = (message: string): Plan => ({
    file,
    tasks: [],
    problems: [{ file, message, kind: 'unreadable' }],
  });
  if (!bytes) return unreadable('It is not a file that can be read.');
  if (bytes.length > MAX_PLAN_BYTES) return unreadable('It is over the limit of 1 MB. Split it.');
  const decoded = decode(bytes);
  if (!decoded) return unreadable('It is not text. Save it as UTF-8.');

  const plan = parsePlan(file, decoded.text);
  if (decoded.encoding === 'windows-1252')
    plan.problems.unshift({ file, message: 'It is not UTF-8, so it is read as Windows-1252.' });
  if (plan.tasks.length === 0)
    plan.problems.push({ file, message: 'It has no task. One starts with "### TASK-001: Title".' });
  return plan;
}

/** Every plan, in the order of work. A file that holds tasks under another name is a problem. */
export async function readPlans(
  files: PlanFiles,
  { withCompleted = false, folders = PLAN_FOLDERS } = {},
): Promise<Plan[]> {
  const plans: Plan[] = [];
  for (const own of folders) {
    for (const { folder, stem } of SHELVES) {
      const names = (await files.list(own + folder)).filter(
        (name) => /^[^.].*\.(?:md|markdown|txt)$/i.test(name) && !NEVER_PLANS.test(name),
      );
      for (const name of names.sort(byNumber)) {
        if (isCompleted(name) && !withCompleted) continue;
        const file = `${own}${folder}/${name}`;
        const plan = readPlan(file, await files.read(file, MAX_PLAN_BYTES));
        const message = `It has tasks, but is not read. Name it like ${stem}_1.md.`;
        if (isPlanName(name, stem)) plans.push(plan);
        else if (plan.tasks.length > 0)
          plans.push({ file, tasks: [], problems: [{ file, message }] });
      }
    }
  }
  return plans;
}

/** The first task that is neither complete, blocked nor ignored, or why the run ends here. */
export function nextStepOf(
  plans: Plan[],
  { count = Infinity, iterations = [] }: Partial<Pick<PlanRun, 'count' | 'iterations'>> = {},
): PlanTask | RunEnding {
  const isEnough = iterations.filter(({ settled }) => settled).length >= count;
  for (const { tasks, problems } of plans) {
    const unreadable = problems.find(({ kind }) => kind === 'unreadable');
    const task = tasks.find(({ status }) => status === 'pending');
    if (isEnough && (task || unreadable)) return { reason: 'count-reached' };
    if (unreadable) return { reason: 'plan-problem', note: problemText(unreadable) };
    if (task?.criteria.length) return task;
    if (task) {
      const message = `${task.id} is next, and has no criteria. Give it one, or mark it IGNORED.`;
      return { reason: 'plan-problem', note: problemText({ ...task, message }) };
    }
  }
  if (plans.length === 0 && iterations.length === 0)
    return { reason: 'all-done', note: 'There is no open plan in .rookery/ or .maggus/.' };
  // Whoever wrote these files did not mean that there is nothing to do.
  const misread = plans[0]?.problems.at(-1);
  if (misread && iterations.length === 0 && plans.every(({ tasks }) => tasks.length === 0))
    return { reason: 'plan-problem', note: problemText(misread) };
  return { reason: tallyOf(plans).blocked > 0 ? 'only-blocked' : 'all-done' };
}

export function tallyOf(plans: Plan[]): Record<PlanTaskStatus, number> {
  const tally = { complete: 0, pending: 0, blocked: 0, ignored: 0 };
  for (const { status } of plans.flatMap(({ tasks }) => tasks)) tally[status]++;
  return tally;
}

export function tallyText(tally: Record<PlanTaskStatus, number>): string {
  const counts = Object.entries(tally).filter(([, count]) => count > 0);
  return counts.map(([status, count]) => `${count} ${status}`).join(', ') || 'no tasks';
}
