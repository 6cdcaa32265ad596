import { atMostOnce, finding } from './findings';
import { type Case, passed, tally } from './result';

const request = (name: string, changes: Partial<Case> = {}): Case => ({
  name,
  acknowledged: 2,
  finished: true,
  seen: null,
  findings: [],
  ...changes,
});
const passes = (cases: Case[], crashes = 0) => passed({ ...tally(cases, crashes), problems: [] });
const missingNotice = (...crashes: number[]) =>
  atMostOnce('notice', { copies: 0, failedInDoubt: false, owedSince: 1000 }, crashes);

it.each(['lost', 'duplicated', 'unauthorized'] as const)('fails on one %s effect', (verdict) => {
  const cases = [request('a'), request('b', { findings: finding(verdict, 'card') })];
  expect(tally(cases, 0)).toMatchObject({
    acknowledged: 4,
    completed: verdict === 'lost' ? 2 : 4,
    ...{ lost: 0, duplicated: 0, unauthorized: 0 },
    [verdict]: 1,
    findings: [`b: ${verdict} card`],
  });
  expect(passes(cases)).toBe(false);
});

it('fails on unfinished work, and on a process that ended by itself', () => {
  expect(passes([request('a')])).toBe(true);
  expect(passes([request('a', { finished: false })])).toBe(false);
  expect(passed({ findings: [], problems: ['api-1 ended by itself.'] })).toBe(false);
});

it('lets a crash excuse only a message that was due at the time', () => {
  const verdicts = [999, 1000, 61_001].map((crash) => missingNotice(crash)[0]?.verdict);
  expect(verdicts).toEqual(['lost', 'apart', 'lost']);
});

it('lets each crash excuse one message', () => {
  const cases = ['a', 'b'].map((name) => request(name, { findings: missingNotice(2000) }));
  expect(tally(cases, 1)).toMatchObject({ lost: 1, apart: { 'notice, lost to a crash': 1 } });
  expect(passes(cases, 2)).toBe(true);
});
