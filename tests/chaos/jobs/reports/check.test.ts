import { checkReport, type SeenReport } from './check';

const route = (copies: number, failedInDoubt = false) => ({ copies, failedInDoubt, owedSince: 0 });
const counting = (questions: number) => ({ texts: [`0 of ${questions} questions were answered`] });
const sent: SeenReport = {
  team: 'Design',
  questions: 10,
  announcements: 1,
  replies: 1,
  chat: route(1),
  mail: route(1),
  ...counting(10),
  strays: 0,
};

it.each<[string, Partial<SeenReport>, string[]]>([
  ['a report', {}, []],
  ['no mail', { mail: route(0) }, ['lost report by mail']],
  ['no mail after a failed call', { mail: route(0, true) }, ['apart report by mail']],
  [
    'both routes failing',
    { chat: route(0, true), mail: route(0, true), texts: [] },
    ['lost report'],
  ],
  [
    'two in chat, even after a failed call',
    { chat: route(2, true) },
    ['duplicated report in chat'],
  ],
  ['two announcements', { announcements: 2 }, ['duplicated announcement']],
  ['a question left out', counting(9), ['lost counted message']],
  ['a question counted twice', counting(11), ['duplicated counted message']],
  ['a copy to someone else', { strays: 1 }, ['unauthorized report']],
])('judges %s', (_, changes, expected) => {
  const findings = checkReport({ ...sent, ...changes }, []);
  expect(findings.map(({ verdict, effect }) => `${verdict} ${effect}`)).toEqual(expected);
});
