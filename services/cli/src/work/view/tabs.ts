import { STEP_MARKS } from '@rookery/rules';
import { criteriaOf, iterationLines, outcomeOf, type ToolUse } from '@rookery/rules/plans';
import { oneLine } from '../../remote/terminal';
import type { RunView } from '../follow';

const OUTPUT_LINES = 4;
const OUTPUT_LOOKED_AT = 2000;

export interface Row {
  text: string;
  indent?: number;
  tone?: 'good' | 'bad' | 'warning' | 'busy' | 'quiet';
  /** Goes on over further lines, where other rows are cut short. */
  wraps?: boolean;
}

export interface Tab {
  name: string;
  /** Whether the newest rows, at the bottom, are the ones to keep in sight. */
  follows: boolean;
  empty: string;
  rows(view: RunView): Row[];
}

const STEP_TONES = { running: 'busy', passed: 'quiet', failed: 'bad' } as const;
const TASK_TONES = { complete: 'good', blocked: 'warning', pending: 'warning' } as const;
const CRITERIA = {
  open: { box: '[ ]', tone: undefined },
  claimed: { box: '[?]', tone: 'busy' },
  met: { box: '[x]', tone: 'good' },
  blocked: { box: '[!]', tone: 'warning' },
} as const;

function progressRows({ run, tasks }: RunView): Row[] {
  const lines = iterationLines(run);
  return run.iterations.flatMap((iteration, index): Row[] => {
    const outcome = outcomeOf(iteration);
    const steps = iteration === run.iterations.at(-1) ? (tasks[index]?.steps ?? []) : [];
    return [
      { text: lines[index] ?? '', tone: outcome && TASK_TONES[outcome] },
      ...steps.map(({ name, status }) => ({
        text: `${STEP_MARKS[status]} ${name}`,
        indent: 2,
        tone: STEP_TONES[status],
      })),
      ...iteration.notices.map((text): Row => ({ text, indent: 2, tone: 'warning', wraps: true })),
    ];
  });
}

function toolRows({ tool, subject, result }: ToolUse): Row[] {
  const status = !result ? 'running' : result.isError ? 'failed' : 'passed';
  const output = result?.output.slice(-OUTPUT_LOOKED_AT).split('\n') ?? [];
  return [
    {
      text: `${STEP_MARKS[status]} ${tool} ${subject.slice(0, OUTPUT_LOOKED_AT)}`,
      tone: status === 'passed' ? undefined : STEP_TONES[status],
    },
    ...output
      .filter((line) => line.trim())
      .slice(-OUTPUT_LINES)
      .map((text): Row => ({ text, indent: 4, tone: 'quiet' })),
  ];
}

function criteriaRows({ run }: RunView): Row[] {
  const criteria = run.iterations.slice(-1).flatMap(criteriaOf);
  const rows = criteria.map(({ state, text }): Row => {
    const { box, tone } = CRITERIA[state];
    return { text: `${box} ${text}`, tone, wraps: true };
  });
  const key: Row = { text: '[?] stays ticked only if the checks pass', tone: 'quiet', wraps: true };
  return criteria.some(({ state }) => state === 'claimed') ? [...rows, { text: '' }, key] : rows;
}

export const TABS: Tab[] = [
  { name: 'Progress', follows: true, empty: 'Reading the plans…', rows: progressRows },
  {
    name: 'Tools',
    follows: true,
    empty: 'No tool has been called for this task.',
    rows: ({ tools }) => tools.slice(-100).flatMap(toolRows),
  },
  { name: 'Criteria', follows: false, empty: 'No task has begun.', rows: criteriaRows },
  {
    name: 'Commits',
    follows: true,
    empty: 'Nothing has been committed yet.',
    rows: ({ run }) =>
      run.iterations.flatMap(({ commit }) =>
        commit ? { text: `${commit.id.slice(0, 7)} ${commit.subject}` } : [],
      ),
  },
];

/** One row for each line of the screen, holding nothing that a terminal would act on. */
export function laidOut(rows: Row[], columns: number): Row[] {
  return rows.flatMap((row) => {
    const { indent = 0, wraps } = row;
    const text = oneLine(row.text);
    const width = Math.max(8, columns - indent - 4);
    const pieces =
      wraps && text.match(new RegExp(`\\S.{0,${width - 1}}(?= |$)|\\S{${width}}`, 'gu'));
    return (pieces || [text]).map((piece, index) => ({
      ...row,
      text: ' '.repeat(index > 0 ? indent + 4 : indent) + piece,
    }));
  });
}
