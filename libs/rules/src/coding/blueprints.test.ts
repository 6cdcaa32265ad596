import type { Blueprint } from '@rookery/schemas';
import { chooseBlueprint } from './blueprints';

const audit = { name: 'audit', run: 'npm audit' };

function outline(task: string, own: Record<string, Blueprint> = {}) {
  const { blueprint, steps } = chooseBlueprint(task, own);
  return `${blueprint}: ${steps.flatMap(({ name, when }) => (when ? [] : name)).join(' ')}`;
}

test.each([
  ['fix a typo in the README', 'simple: implement'],
  ['add account removal', 'standard: scan plan write-tests see-tests-fail implement'],
  ['fix the crash on rename', 'bug-fix: scan investigate plan regression-test see-tests-fail fix'],
])('"%s" runs %s', (task, steps) => {
  expect(outline(task)).toBe(steps);
});

test('nothing can be edited before the regression test', () => {
  const { steps } = chooseBlueprint('fix the address padding', {});
  const first = steps.find((step) => !('readOnly' in step && step.readOnly));
  expect(first?.name).toBe('regression-test');
});

test("a user's blueprint is chosen by a whole keyword, and follows the one it extends", () => {
  const own = { deps: { keywords: ['bump'], extends: 'simple' as const, steps: [audit] } };
  expect(outline('Bump lodash', own)).toBe('deps: implement audit');
  expect(outline('rename the bumper', own)).toBe('simple: implement');
});

test("one with a built-in name replaces it, unless another's keyword occurs", () => {
  const own = {
    'bug-fix': { keywords: [], steps: [audit] },
    hotfix: { keywords: ['urgent'], steps: [{ name: 'patch', agent: 'Be quick.' }] },
  };
  expect(outline('fix the crash', own)).toBe('bug-fix: audit');
  expect(outline('fix the crash, urgent', own)).toBe('hotfix: patch');
  expect(outline('rename it', own)).toBe('simple: implement');
});
