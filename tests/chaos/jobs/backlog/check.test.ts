import { checkBacklog, LINE, NOTICES, type SeenBacklog } from './check';

const branch = { commits: 1, lines: [LINE] };
const done: SeenBacklog = { repository: 'lib', notices: NOTICES, branches: [branch], pulls: 1 };

it.each<[string, Partial<SeenBacklog>, string[]]>([
  ['an item that was merged', {}, []],
  ['a merge that nobody heard of', { notices: NOTICES.slice(0, -1) }, ['lost notice "Merged"']],
  ['two scans', { notices: [...NOTICES, NOTICES[0]!] }, [`duplicated notice "${NOTICES[0]}"`]],
  ['a failure', { notices: [...NOTICES, 'Failed, and parked'] }, ['lost success']],
  ['an item that was filed twice', { branches: [branch, branch] }, ['duplicated branch']],
  [
    'a tool that ran twice',
    { branches: [{ ...branch, lines: [LINE, LINE] }] },
    ['duplicated file change'],
  ],
  ['two pull requests', { pulls: 2 }, ['duplicated pull request']],
])('judges %s', (_, changes, expected) => {
  const findings = checkBacklog({ ...done, ...changes });
  expect(findings.map(({ verdict, effect }) => `${verdict} ${effect}`)).toEqual(expected);
});
