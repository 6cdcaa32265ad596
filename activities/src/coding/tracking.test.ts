import { stageOf } from './tracking';

const pushed = { commit: 'c', tree: 't' };

test.each([
  ['running', undefined, 'working'],
  ['running', pushed, 'review'],
  ['success', pushed, 'done'],
  ['nothing-changed', undefined, 'done'],
  ['partial-success', pushed, 'review'],
  ['over-budget', pushed, 'review'],
  ['over-budget', undefined, 'dropped'],
  ['agent-failed', undefined, 'dropped'],
  ['setup-failed', undefined, 'dropped'],
  ['cancelled', pushed, 'dropped'],
] as const)('a task that is %s, having pushed %j, is at the stage %s', (state, pushed, stage) => {
  expect(stageOf({ state, pushed })).toBe(stage);
});
