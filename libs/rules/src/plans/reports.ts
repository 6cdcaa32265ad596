import type {
  Card,
  CodingTask,
  Iteration,
  Line,
  PlanRun,
  PlanTaskStatus,
  StopReason,
} from '@rookery/schemas';
import { asMarkdownText, headAndTail, startOf } from '../coding/markdown';
import { countOf } from '../duration-text';
import { listOf } from '../membership/phrases';
import { tallyText } from './library';
import { markOn } from './marks';

/** `ok`: the run ended as it was meant to. */
export const STOPS: Record<StopReason, { label: string; ok: boolean }> = {
  'all-done': { label: 'No task is left', ok: true },
  'only-blocked': { label: 'The tasks that are left are blocked', ok: true },
  'count-reached': { label: 'It did as many tasks as were asked for', ok: true },
  'stopped-after-task': { label: 'Stopped after a task, as asked', ok: true },
  stopped: { label: 'Stopped at once, as asked', ok: false },
  'task-failed': { label: 'A task failed', ok: false },
  'over-budget': { label: 'Over budget', ok: false },
  'plan-problem': { label: 'A plan needs mending', ok: false },
  failed: { label: 'It could not go on', ok: false },
};
const MAX_LISTED = 15;

type Outcome = Exclude<PlanTaskStatus, 'ignored'>;

export interface CriterionState {
  text: string;
  /** `claimed`: ticked by the agent, and not yet borne out by the checks. */
  state: 'open' | 'claimed' | 'met' | 'blocked';
}

export function criteriaOf({ criteria, marks, commit }: Iteration): CriterionState[] {
  return criteria.map(({ text, ticked }, index) => {
    const mark = markOn(marks, criteria, index);
    if (mark?.blockedBy) return { text: `${text} — ${mark.blockedBy}`, state: 'blocked' };
    return { text, state: ticked || (mark && commit) ? 'met' : mark ? 'claimed' : 'open' };
  });
}

/** Where an iteration left its task. Undefined: nothing was committed. */
export function outcomeOf(iteration: Iteration): Outcome | undefined {
  if (!iteration.commit) return undefined;
  const states = criteriaOf(iteration).map(({ state }) => state);
  if (states.includes('blocked')) return 'blocked';
  return states.includes('open') ? 'pending' : 'complete';
}

/** As the REST API and `--json` give it. */
export function iterationJson(iteration: Iteration): Pick<
  Iteration,
  'id' | 'title' | 'file' | 'task' | 'notices'
> & {
  status: Outcome;
  commit: string | null;
} {
  const { id, title, file, task, commit, notices } = iteration;
  const status = outcomeOf(iteration) ?? 'pending';
  return { id, title, file, status, task, commit: commit?.id ?? null, notices };
}

export function iterationText(iteration: Iteration, isCurrent = false): string {
  const outcome = outcomeOf(iteration) ?? (isCurrent ? 'working' : 'failed');
  const mark = { complete: '✓', blocked: '!', pending: '~', working: '…', failed: '✗' }[outcome];
  const remark = { blocked: ' (blocked)', pending: ' (in part)' }[outcome as string] ?? '';
  return `${mark} ${iteration.id}: ${iteration.title.slice(0, 120).toWellFormed()}${remark}`;
}

export function iterationLines({ iterations, state }: PlanRun): string[] {
  return iterations.map((each) =>
    iterationText(each, state === 'running' && each === iterations.at(-1)),
  );
}

/** How many tasks the run has seen to, out of how many it expects to. */
export function progressOf({ iterations, tally, count }: PlanRun): { done: number; total: number } {
  const done = iterations.filter(({ settled }) => settled).length;
  return { done, total: Math.min(done + (tally?.pending ?? 0), count ?? Infinity) };
}

export function noticesOf({ iterations }: PlanRun): string[] {
  return iterations.flatMap(({ id, notices }) => notices.map((notice) => `${id}: ${notice}`));
}

export function runCard(run: PlanRun): Card {
  const { number, repository, state, stopping, branch, tally } = run;
  const { done, total } = progressOf(run);
  const facts = {
    Requester: run.requester.name,
    Branch: branch,
    Progress: tally && `${done} of ${countOf(total, 'task')}`,
  };
  const working = {
    working: 'Working. Reply here to steer, or say "stop" or "stop after this task".',
    'after-task': 'Stopping after this task. Say "keep going" to take that back.',
    now: 'Stopping.',
  }[stopping ?? 'working'];
  return {
    title: `Plan run #${number} in ${repository.name}`,
    facts: Object.entries(facts).flatMap(([label, value]) =>
      value ? { label, value: [value] } : [],
    ),
    tone: state === 'running' ? 'waiting' : STOPS[state].ok ? 'good' : 'bad',
    status: [
      ...iterationLines(run)
        .slice(-MAX_LISTED)
        .map((line) => [line]),
      state === 'running' ? [working] : [{ bold: `${STOPS[state].label}.` }],
    ],
    buttons: [],
  };
}

/** The final reply in chat, and the summary in a terminal. */
export function runEndingLines(run: PlanRun): Line[] {
  const { number, state, note, branch, pull, tally } = run;
  if (state === 'running') return [];
  const commits = run.iterations.filter(({ commit }) => commit).length;
  const link = pull && {
    link: pull.url,
    label: `${pull.draft ? 'Draft pull' : 'Pull'} request #${pull.number}`,
  };
  const list = (title: string, items: string[]): Line[] => [
    ...(items.length > 0 ? [[title]] : []),
    ...items.slice(0, MAX_LISTED).map((item) => [`• ${headAndTail(item, 300, () => '…')}`]),
    ...(items.length > MAX_LISTED ? [[`• … and ${items.length - MAX_LISTED} more.`]] : []),
  ];
  return [
    ['Plan run ', { bold: `#${number}` }, ': ', { bold: `${STOPS[state].label}.` }],
    ...(note ? [[headAndTail(note, 1500, () => '…')]] : []),
    [
      commits > 0 ? `${countOf(commits, 'commit')} on ${branch}.` : 'Nothing was committed.',
      ...(tally?.pending || tally?.blocked
        ? [` Left: ${tallyText({ ...tally, complete: 0, ignored: 0 })}.`]
        : []),
      ...(link ? [' ', link] : []),
    ],
    ...list('Needs a look:', noticesOf(run)),
    ...list('In the plans:', run.problems),
  ];
}

export function runPullTitle({ iterations }: PlanRun): string {
  const landed = iterations.filter(({ commit }) => commit);
  const ids = [...new Set(landed.map(({ id }) => id))];
  const [only] = landed.length === 1 ? landed : [];
  return startOf(only?.commit?.subject ?? `Work through ${listOf(ids)}`, 200);
}

/** `tasks` are those of the run's iterations. Only the titles and reasons are not Rookery's own. */
export function runPullBody(run: PlanRun, tasks: CodingTask[]): string {
  const section = (title: string, lines: string[]): string[] =>
    lines.length === 0
      ? []
      : [`## ${title}\n\n${lines.map((line) => `- ${asMarkdownText(line)}`).join('\n')}`];
  const evidence = (iteration: Iteration): string => {
    const { checks = [] } = tasks.find(({ number }) => number === iteration.task) ?? {};
    const rounds = checks.filter(({ stage }) => stage === 'round');
    const commands = rounds.at(-1)?.results.map(({ name, command }) => command ?? name) ?? [];
    const passed = `${commands.join(' and ') || 'Nothing was run, so it'} passed in round ${rounds.length}.`;
    const result = iteration.commit ? `${iteration.commit.id} — ${passed}` : 'Not committed.';
    return `${iterationText(iteration)}. Task ${iteration.task}: ${result}`;
  };
  const blocked = run.iterations.flatMap((iteration) =>
    criteriaOf(iteration).flatMap(({ state, text }) =>
      state === 'blocked' && iteration.commit ? `${iteration.id}: ${text}` : [],
    ),
  );
  return [
    ...section('Needs a look', noticesOf(run)),
    ...section('Tasks', run.iterations.map(evidence)),
    ...section('Blocked', blocked),
    asMarkdownText(
      `Asked by ${run.requester.name}, as plan run ${run.number}. Rookery ran the checks on a fresh copy of each commit's files.`,
    ),
  ].join('\n\n');
}
