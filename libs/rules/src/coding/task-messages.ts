import type { Card, CodingTask, Ending, Line, TaskSpending } from '@rookery/schemas';
import { tokensText } from './evidence';
import { headAndTail } from './markdown';
import { baseFailures, shortfalls } from './verdict';

const ENDINGS: Record<Ending, { label: string; tone: Card['tone'] }> = {
  success: { label: 'Success', tone: 'good' },
  'partial-success': { label: 'Partial success', tone: 'neutral' },
  'nothing-changed': { label: 'Nothing changed', tone: 'neutral' },
  'agent-failed': { label: 'Agent failed', tone: 'bad' },
  'setup-failed': { label: 'Set-up failed', tone: 'bad' },
  'over-budget': { label: 'Over budget', tone: 'bad' },
  cancelled: { label: 'Cancelled', tone: 'neutral' },
};
export const STEP_MARKS = { running: '…', passed: '✓', failed: '✗' } as const;
const MAX_LISTED = 10;

/** The one message that follows a task from its start to its end. */
export function progressCard(task: CodingTask, spending: TaskSpending): Card {
  const { number, repository, plan, branch, steps, state } = task;
  const fact = (label: string, value: string | undefined): Card['facts'] =>
    value ? [{ label, value: [value] }] : [];
  const working =
    steps.at(-1)?.status === 'running' ? `Working on: ${steps.at(-1)?.name}.` : 'Working.';
  return {
    title: `Task #${number} in ${repository.name}`,
    facts: [
      ...fact('Requester', task.requester.name),
      ...fact('Blueprint', plan?.blueprint),
      ...fact('Branch', branch),
      ...fact(
        'Steps',
        steps
          .slice(-40)
          .map(({ name, status }) => `${STEP_MARKS[status]} ${name}`)
          .join(', '),
      ),
      ...fact('Tokens', spending.calls > 0 ? tokensText(spending) : undefined),
    ],
    tone: state === 'running' ? 'waiting' : ENDINGS[state].tone,
    status: [
      state === 'running'
        ? [
            `${working} Reply here to steer, or say "stop".`,
            ...(task.pull ? [' ', ...whereItIs(task)] : []),
          ]
        : [{ bold: `${ENDINGS[state].label}.` }, ' ', ...whereItIs(task)],
    ],
    buttons: [],
  };
}

/** The final reply. */
export function endingLines(task: CodingTask, checkpoint: { tree: string } | undefined): Line[] {
  const { number, state, note } = task;
  if (state === 'running') return [];
  const problems = state === 'partial-success' ? shortfalls(task) : [];
  const unpushed = checkpoint && checkpoint.tree !== task.pushed?.tree;
  const unrelated = baseFailures(task).map(({ name }) => name);
  return [
    [
      'Task ',
      { bold: `#${number}` },
      ': ',
      { bold: `${ENDINGS[state].label}.` },
      ' ',
      ...whereItIs(task),
    ],
    ...problems.slice(0, MAX_LISTED).map((problem): Line => [`• ${problem}`]),
    ...(problems.length > MAX_LISTED ? [[`• … and ${problems.length - MAX_LISTED} more.`]] : []),
    ...(unrelated.length > 0 ? [[`The base branch already fails: ${unrelated.join(', ')}.`]] : []),
    ...(note ? [[headAndTail(note, 1500, () => '…')]] : []),
    ...(unpushed
      ? [
          [
            `The changes are kept: "rookery patch ${number}" prints them${task.origin && !task.pushed ? ', and a reply to me here carries on from them' : ''}.`,
          ],
        ]
      : []),
  ];
}

function whereItIs({ pull, pushed, branch }: CodingTask): Line {
  if (!pushed) return [];
  if (!pull) return [`Pushed to ${branch}.`];
  return [
    { link: pull.url, label: `${pull.draft ? 'Draft pull' : 'Pull'} request #${pull.number}` },
  ];
}

export function codingHelp([repository = 'a repository']: string[]): Line[] {
  return [
    [
      'I turn a task into a pull request: ',
      { bold: `fix the login bug in ${repository}` },
      '. Reply in its thread to steer it, or say ',
      { bold: 'stop' },
      '.',
    ],
  ];
}
