import sequencer from '@jest/test-sequencer';

// Jest starts the largest files first, but these small ones take the longest.
const SLOW = [
  'chaos/command',
  'browser/console',
  'browser/playground',
  'operations/production',
  'deploy/rollout',
  'agents/agents',
  'plans/plans',
  'cli/commands',
];

export default class extends (sequencer.default ?? sequencer) {
  sort(tests) {
    const rank = ({ path }) => SLOW.findIndex((name) => path.includes(name)) + 1 || Infinity;
    return super.sort(tests).toSorted((a, b) => Math.sign(rank(a) - rank(b)) || 0);
  }
}
