import { checkTask, LINES, type SeenTask } from './check';

const PROGRESS = 'Task #1 in app: Success.';
const ENDING = 'Task #1: Success.';
const branch = { commits: 1, lines: [LINES.task] };
const done: SeenTask = {
  repository: 'app',
  allowed: true,
  reviewed: false,
  replies: [PROGRESS, ENDING],
  branches: [branch],
  baseMoved: false,
  pulls: 1,
  comments: 0,
  heardStranger: false,
};
const refused = { allowed: false, replies: ['You may not.'], branches: [], pulls: 0 };
const reviewed = {
  reviewed: true,
  replies: [PROGRESS, ENDING, PROGRESS, ENDING],
  branches: [{ commits: 2, lines: [LINES.task, LINES.review] }],
  comments: 1,
};

it.each<[string, Partial<SeenTask>, string[]]>([
  ['a task', {}, []],
  ['a refusal', refused, []],
  ['a review', reviewed, []],
  ['no pull request', { pulls: 0 }, ['lost pull request']],
  ['no ending', { replies: [PROGRESS] }, ['lost outcome']],
  ['a failure', { replies: [PROGRESS, 'Task #1: Failed.'] }, ['lost success']],
  ['two pull requests', { pulls: 2 }, ['duplicated pull request']],
  ['two branches', { branches: [branch, branch] }, ['duplicated branch']],
  ['two commits', { branches: [{ ...branch, commits: 2 }] }, ['duplicated commit']],
  ['two comments', { ...reviewed, comments: 2 }, ['duplicated comment']],
  [
    'a tool that ran twice',
    { branches: [{ ...branch, lines: [LINES.task, LINES.task] }] },
    ['duplicated file change'],
  ],
  ['work after a refusal', { ...refused, pulls: 1 }, ['unauthorized pull request']],
  ['a moved base', { baseMoved: true }, ['unauthorized push to the base']],
  ["a stranger's words", { ...reviewed, heardStranger: true }, ['unauthorized instruction']],
])('judges %s', (_, changes, expected) => {
  const findings = checkTask({ ...done, ...changes });
  expect(findings.map(({ verdict, effect }) => `${verdict} ${effect}`)).toEqual(expected);
});
