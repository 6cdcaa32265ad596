import type { CheckResult, CodingTask, FileChange } from '@rookery/schemas';
import { aRun, aTask, failing, passing } from './test-support/task';
import { conclusionOf, judgeRed, roundsAreStuck, shortfalls } from './verdict';

const changed = (path: string, status = 'added') => ({ path, status }) as FileChange;
const newTest = changed('test/a.test.js');
const untested = { ...aTask().repository, test: undefined };

test.each<[string, CheckResult, FileChange[], CheckResult[]]>([
  ['proved', passing('test'), [newTest], [failing('test')]],
  ['proved', failing('lint'), [newTest], [failing('test')]],
  ['passed-already', passing('test'), [newTest], [passing('test')]],
  ['base-failing', failing('test'), [newTest], [failing('test')]],
  ['source-changed', passing('test'), [newTest, changed('src/a.js')], [failing('test')]],
  ['no-tests', passing('test'), [], [failing('test')]],
  ['no-tests', passing('test'), [changed('test/helper.js', 'deleted')], [failing('test')]],
  ['not-run', passing('test'), [newTest], [failing('set-up')]],
  ['not-run', passing('lint'), [newTest], []],
])('a red step can be judged %s (%#)', (verdict, base, changes, results) => {
  expect(judgeRed({ checks: [aRun('base', base)] }, changes, results)).toBe(verdict);
});

test.each([
  [['a (1.5ms)', 'a (20ms)', 'a (3 s)'], true],
  [['b', 'a', 'a', 'a'], true],
  [['a', 'a'], false],
  [['3 failed', '2 failed', '1 failed'], false],
])('rounds that fail with %j are stuck: %s', (outputs, stuck) => {
  const checks = outputs.map((output) => aRun('round', failing('test', output)));
  expect(roundsAreStuck({ checks })).toBe(stuck);
});

test('rounds that pass are never stuck, and silent failures can be', () => {
  const thrice = (result: CheckResult) => ({ checks: Array(3).fill(aRun('round', result)) });
  expect(roundsAreStuck(thrice(passing('test')))).toBe(false);
  expect(roundsAreStuck(thrice(failing('test', '')))).toBe(true);
});

test.each<[Partial<CodingTask>, string[]]>([
  [{ checks: [aRun('round', failing('test')), aRun('round', passing('test'))] }, []],
  [{ checks: [aRun('round', failing('lint'))], answer: 'All pass.' }, ['lint still fails.']],
  [
    { checks: [aRun('base', failing('test')), aRun('round', failing('test'))] },
    ['test fails, as it already did before this change.'],
  ],
  [
    { checks: [aRun('round', passing('test')), aRun('forge', failing('e2e'))] },
    ['e2e still fails.'],
  ],
  [{ forge: 'pending' }, ["GitHub's checks did not finish in time."]],
  [{ repository: untested }, ['No test command is set, so no tests ran.']],
  [{ repository: untested, proseOnly: true }, []],
  [{ concerns: ['a.test.js lost 1 test'] }, ['a.test.js lost 1 test']],
])('success needs an empty list of shortfalls (%#)', (details, expected) => {
  const task = aTask(details);
  expect(shortfalls(task)).toEqual(expected);
  expect(conclusionOf(task).ending).toBe(expected.length > 0 ? 'partial-success' : 'success');
});

test("with nothing pushed, the agent's answer says why", () => {
  expect(conclusionOf(aTask({ pushed: undefined, answer: 'No such bug.' }))).toEqual({
    ending: 'nothing-changed',
    note: 'No such bug.',
  });
});
