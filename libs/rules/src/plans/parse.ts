import type { Plan, PlanProblem, PlanTask, PlanTaskRef, PlanTaskStatus } from '@rookery/schemas';
import { readLine } from './lines';
import { isIgnored } from './names';

const FENCE = /^\s*(`{3,}(?=[^`]*$)|~{3,})/;

export function linesOf(text: string): string[] {
  return text.split(/\r\n|[\r\n]/);
}

/** Reads what its writer clearly meant. Whatever is in doubt is a problem, with its line. */
export function parsePlan(file: string, text: string): Plan {
  const lines = linesOf(text);
  const hidden = hiddenLines(lines);
  const tasks: PlanTask[] = [];
  const problems: PlanProblem[] = [];
  const earlier = new Map<string, PlanTask>();
  let task: PlanTask | undefined;
  let label: 'none' | 'open' | 'closed' = 'none';

  for (const [index, raw] of lines.entries()) {
    const line = index + 1;
    const read = readLine(raw);
    const report = (message: string, kind?: PlanProblem['kind']): void =>
      void problems.push({ file, line, message, ...(kind && { kind }) });
    const where = hidden[index];

    if (read.type === 'task') {
      const { id, title, ignored } = read;
      const twin = earlier.get(id);
      const status = ignored || isIgnored(file) ? 'ignored' : 'pending';
      const repeat = twin ? twin.repeat + 1 : 0;
      task = { file, id, repeat, title: title || id, status, line, text: '', criteria: [] };
      tasks.push(task);
      earlier.set(id, task);
      label = 'none';
      if (twin) report(`${id} is also on line ${twin.line}. Each is read as a task of its own.`);
      if (where) report(`${id} is read as a task, though it is in ${where}.`);
      if (read.remark) report(read.remark);
    } else if (read.type === 'criterion' && task) {
      task.criteria.push({ text: read.text, ticked: read.ticked, blocked: read.blocked, line });
      if (where) report(`This is read as a criterion of ${task.id}, though it is in ${where}.`);
      if (read.remark) report(read.remark);
    } else if (read.type === 'criterion') report('This box is in no task, so it is not read.');
    else if (read.type === 'section') {
      if (task && where) report(`${task.id} ends here, though this line is in ${where}.`);
      task = undefined;
    } else if (where) {
      // An example may hold anything.
    } else if (read.type === 'missed-task') {
      report('This is not read as a task. Write it as "### TASK-001: Title".', 'missed-task');
    } else if (
      read.type === 'missed-criterion' ||
      (read.type === 'bullet' && task && label === 'open')
    ) {
      report('This is not read as a criterion. Write it as "- [ ] What must hold".');
    } else if (read.type === 'criteria-label') {
      if (task && label !== 'none')
        report(`These criteria are read as more of ${task.id}'s. Is a heading missing?`);
      label = 'open';
    } else if ((read.type === 'label' || read.type === 'heading') && label === 'open') {
      label = 'closed';
    }
    if (task) task.text += `${raw}\n`;
  }

  for (const each of tasks) {
    each.text = each.text.trim();
    each.status = statusOf(each);
    if (each.criteria.length > 0 || each.status === 'ignored') continue;
    const message = `${each.id} has no criteria, so it can never be complete.`;
    problems.push({ file, line: each.line, message });
  }
  return { file, tasks, problems: problems.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)) };
}

function statusOf({ status, criteria }: PlanTask): PlanTaskStatus {
  if (status === 'ignored') return status;
  if (criteria.some(({ blocked }) => blocked)) return 'blocked';
  return criteria.length > 0 && criteria.every(({ ticked }) => ticked) ? 'complete' : 'pending';
}

/** For each line, what keeps a reader from taking it as part of the plan, if anything does. */
function hiddenLines(lines: string[]): (string | undefined)[] {
  let fence = '';
  let inComment = false;
  return lines.map((line) => {
    const where = fence ? 'a code block' : inComment ? 'a comment' : undefined;
    const marker = inComment ? undefined : FENCE.exec(line)?.[1];
    if (marker) fence = !fence ? marker : marker.startsWith(fence) ? '' : fence;
    if (!fence && (inComment || line.trimStart().startsWith('<!--')))
      inComment = !line.includes('-->');
    return where;
  });
}

export function findTask({ tasks }: Plan, { id, repeat }: PlanTaskRef): PlanTask | undefined {
  return tasks.find((task) => task.id === id && task.repeat === repeat);
}

/** Whether it can be put away: every task is complete, and none may have been overlooked. */
export function isFinished({ tasks, problems }: Plan): boolean {
  return (
    tasks.length > 0 &&
    tasks.every(({ status }) => status === 'complete') &&
    !problems.some(({ kind }) => kind)
  );
}

export function problemText({ file, line, message }: PlanProblem): string {
  return `${file}${line ? `:${line}` : ''}: ${message}`;
}
