import type { Vitals } from '@rookery/schemas';
import { healthOf } from './health';

const MINUTE = 60_000;
const limits = {
  fleet: { staleAfter: 3 * MINUTE, stuckAfter: 10 * MINUTE, deadAfter: 30 * MINUTE },
  coding: {
    commandTimeout: 15 * MINUTE,
    forgeChecks: { appearWithin: 0, finishWithin: 60 * MINUTE },
  },
};
const inStep = (name: string) => ({
  task: { state: 'running', steps: [{ name, status: 'running' }] },
});
const thinking = { isThinking: true };

test.each<[string, number, object, string | undefined]>([
  ['thinking', 2, thinking, 'active'],
  ['thinking', 4, thinking, 'stale'],
  ['thinking', 11, thinking, 'stuck'],
  ['thinking', 31, thinking, 'dead'],
  ['in a quiet test run', 14, {}, 'active'],
  ['in a command that is past its deadline', 26, {}, 'stuck'],
  ["in Rookery's checks", 40, inStep('ci-round-1'), 'active'],
  ["waiting for GitHub's", 59, inStep('github-checks'), 'active'],
  ['repeating one call', 0, { latestCalls: ['a', 'a', 'a', 'a'] }, 'stuck'],
  ['varying its calls', 0, { latestCalls: ['a', 'b', 'a', 'a', 'a'] }, 'active'],
  ['answering with no calls', 0, { latestCalls: ['', '', '', ''] }, 'active'],
  ['waiting, with a workflow that is gone', 31, { agent: { waitsFor: 'answer' } }, 'dead'],
  ['failed', 0, { task: { state: 'agent-failed' } }, 'dead'],
  ['finished', 99, { task: { state: 'success' } }, undefined],
])('an agent that is %s, quiet for %i minutes', (_, minutes, changes, health) => {
  const vitals = { ...inStep('work'), quietMs: minutes * MINUTE, latestCalls: [], ...changes };
  expect(healthOf(vitals as unknown as Vitals, limits)).toBe(health);
});
