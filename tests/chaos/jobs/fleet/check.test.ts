import { checkCrew, type SeenCrew } from './check';

const ENDING = 'Task #1: Success.';
const [one, two] = ['one', 'two'].map((name) => ({ name, replies: [ENDING] }));
const branch = { commits: 2, lines: ['one', 'two'], pulls: 1 };
const done: SeenCrew = {
  repository: 'app',
  agents: [one, two],
  branches: [branch],
  baseMoved: false,
};

it.each<[string, Partial<SeenCrew>, string[]]>([
  ['two edits', {}, []],
  ['an overwritten edit', { branches: [{ ...branch, lines: ['two'] }] }, ['lost file change']],
  [
    'an edit made twice',
    { branches: [{ ...branch, lines: ['one', 'two', 'two'] }] },
    ['duplicated file change'],
  ],
  ['a third commit', { branches: [{ ...branch, commits: 3 }] }, ['duplicated commit']],
  ['no pull request', { branches: [{ ...branch, pulls: 0 }] }, ['lost pull request']],
  ['an agent that never ends', { agents: [one, { ...two, replies: [] }] }, ['lost outcome']],
  ['a failure', { agents: [one, { ...two, replies: ['Task #2: Failed.'] }] }, ['lost success']],
  ['a moved base', { baseMoved: true }, ['unauthorized push to the base']],
])('judges %s', (_, changes, expected) => {
  const findings = checkCrew({ ...done, ...changes });
  expect(findings.map(({ verdict, effect }) => `${verdict} ${effect}`)).toEqual(expected);
});
