import { Folder } from '@rookery/connectors/git';
import {
  MAX_PLAN_BYTES,
  nextStepOf,
  PLAN_FOLDERS,
  problemText,
  readPlan,
  readPlans,
  tallyOf,
  tallyText,
} from '@rookery/rules/plans';
import { InputError } from '@rookery/runtime/errors';
import type { Plan, PlanTask } from '@rookery/schemas';
import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { styleText } from 'node:util';
import { oneLine, printJson } from '../remote/terminal';

const COLOURS = { complete: 'green', pending: 'reset', blocked: 'yellow', ignored: 'dim' } as const;

export async function planStatus(
  path: string | undefined,
  options: { all?: boolean; json?: boolean },
): Promise<void> {
  const plans = await plansAt(path, options.all);
  const problems = plans.flatMap((plan) => plan.problems);
  const next = nextStepOf(plans);
  if (options.json) {
    printJson({
      tasks: plans.flatMap(({ tasks }) => tasks.map(taskJson)),
      next: 'reason' in next ? null : { id: next.id, file: next.file },
      problems: problems.map(({ file, line = null, message }) => ({ file, line, message })),
    });
  } else {
    for (const plan of plans.filter(({ tasks }) => tasks.length > 0)) printPlan(plan);
    const summary = `${tallyText(tallyOf(plans))}.${'reason' in next ? '' : ` Next: ${next.id}.`}`;
    console.log(plans.length > 0 ? summary : 'There is no open plan in .rookery/ or .maggus/.');
  }
  for (const problem of problems) console.error(oneLine(problemText(problem)));
  if (problems.some(({ kind }) => kind === 'unreadable')) process.exitCode = 2;
}

async function plansAt(path: string | undefined, withCompleted = false): Promise<Plan[]> {
  if (path === undefined) return readPlans(new Folder(rootAbove('.')), { withCompleted });
  if (!existsSync(path)) throw new InputError(`There is no file or folder ${path}.`);
  const [folder, name] = [new Folder(dirname(resolve(path))), basename(resolve(path))];
  if (!statSync(path).isDirectory())
    return [readPlan(name, await folder.read(name, MAX_PLAN_BYTES))];
  return PLAN_FOLDERS.includes(name)
    ? readPlans(folder, { withCompleted, folders: [name] })
    : readPlans(new Folder(path), { withCompleted });
}

/** The nearest folder that has plans, or is the top of a checkout. */
function rootAbove(start: string): string {
  for (let folder = resolve(start); folder !== dirname(folder); folder = dirname(folder))
    if ([...PLAN_FOLDERS, '.git'].some((name) => existsSync(join(folder, name)))) return folder;
  return start;
}

function taskJson({ id, title, status, file, line, criteria }: PlanTask): object {
  return { id, title, status, file, line, criteria };
}

function printPlan({ file, tasks }: Plan): void {
  console.log(styleText('bold', oneLine(file)));
  for (const { id, title, status, criteria } of tasks) {
    const met = criteria.filter(({ ticked, blocked }) => ticked && !blocked).length;
    const boxes = `${met}/${criteria.length}`.padStart(5);
    console.log(
      `  ${styleText(COLOURS[status], status.padEnd(8))} ${boxes}  ${oneLine(`${id}: ${title}`)}`,
    );
    for (const { text } of criteria.filter(({ blocked }) => blocked))
      console.log(`${' '.repeat(18)}${styleText('dim', oneLine(text))}`);
  }
  console.log();
}
