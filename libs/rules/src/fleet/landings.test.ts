import type { CodingTask, Crew, Landing } from '@rookery/schemas';
import { checksOf, crewPullBody } from './landings';

test.each([
  ['passed', { test: 'npm test' }, false, [{ name: 'test', passed: true }]],
  ['failed', { test: 'npm test' }, false, [{ name: 'test', passed: false }]],
  ['prose-only', { test: 'npm test' }, true, []],
  ['no-tests', {}, false, []],
])('a round is told as %s', (checks, repository, proseOnly, results) => {
  const task = { repository, proseOnly, checks: [{ stage: 'round', results }] } as CodingTask;
  expect(checksOf(task)).toBe(checks);
});

test.each([
  ['1 passed, 2 prose-only', false],
  ['1 not-run, 2 passed, 1 passed', false],
  ['1 not-run, 2 passed', true],
  ['1 not-run, 1 prose-only', true],
  ['1 passed, 1 failed', true],
  ['1 no-tests', true],
  [`1 failed${', 2 passed'.repeat(100)}`, true],
])('the pull request warns of work that has not passed (%#)', (commits, warns) => {
  const landings = commits.split(', ').map((each) => {
    const [task, checks] = each.split(' ');
    return { task: Number(task), checks, commit: 'c', subject: 's', concerns: [] } as Landing;
  });
  expect(crewPullBody({ landings } as Crew).includes('One commit has not passed')).toBe(warns);
});
