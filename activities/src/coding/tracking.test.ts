import { ConnectorError } from '@rookery/connectors/errors';
import { createTrackingActivities, stageOf } from './tracking';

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

test('an item moves on even if its link is refused, and the refusal is still reported', async () => {
  const task = {
    ...{ number: 1, threadKey: 'thread', createdAt: 0, text: 'Fix it', state: 'success', pushed },
    ...{ requester: { name: 'Rita' }, repository: { name: 'api' } },
    pull: { number: 2, url: 'https://forge/acme/api/pull/2' },
  };
  const refusal = new ConnectorError('permanent', 'Invalid URL format.');
  const stages = [];
  const { trackTask } = createTrackingActivities({
    tasks: { get: async () => task },
    effects: { once: ({ perform }) => perform() },
    tracker: {
      create: async () => 'item',
      link: () => Promise.reject(refusal),
      advance: async (_, stage) => void stages.push(stage),
    },
  });
  await expect(trackTask(1)).rejects.toBe(refusal);
  expect(stages).toEqual(['done']);
});
