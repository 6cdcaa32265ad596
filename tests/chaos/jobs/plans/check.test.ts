import { checkRun, type SeenRun } from './check';

const PROGRESS = 'Plan run #1 in app: No task is left.';
const ENDING = 'Plan run #1: No task is left.';
const branch = { subjects: ['feat: A'], lines: ['A'], plan: '- [x] A holds' };
const done: SeenRun = {
  repository: 'app',
  allowed: true,
  tasks: ['A'],
  replies: [PROGRESS, ENDING],
  branches: [branch],
  baseMoved: false,
  pulls: 1,
};
const refused = { allowed: false, replies: ['You may not.'], branches: [], pulls: 0 };
const withBranch = (change: object) => ({ branches: [{ ...branch, ...change }] });

it.each<[string, Partial<SeenRun>, string[]]>([
  ['a run', {}, []],
  ['a refusal', refused, []],
  ['no ending', { replies: [PROGRESS] }, ['lost outcome']],
  ['a failure', { replies: [PROGRESS, 'Plan run #1: A task failed.'] }, ['lost success']],
  ['two pull requests', { pulls: 2 }, ['duplicated pull request']],
  ['two branches', { branches: [branch, branch] }, ['duplicated branch']],
  ['two commits', withBranch({ subjects: ['feat: A', 'feat: A'] }), ['duplicated commit']],
  ['a task done twice', withBranch({ lines: ['A', 'A'] }), ['duplicated file change']],
  ['a commit with no tick', withBranch({ plan: '- [ ] A holds' }), ['lost tick']],
  ['a push to the base', { baseMoved: true }, ['unauthorized push to the base']],
  ['a run for a stranger', { ...refused, pulls: 1 }, ['unauthorized pull request']],
])('judges %s', (_, change, expected) => {
  const findings = checkRun({ ...done, ...change });
  expect(findings.map(({ verdict, effect }) => `${verdict} ${effect}`)).toEqual(expected);
});
