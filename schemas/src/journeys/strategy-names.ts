export const STRATEGY_NAMES = [
  'untried-first',
  'random',
  'shortest-path',
  'happy-path',
  'full-coverage',
] as const;
export type StrategyName = (typeof STRATEGY_NAMES)[number];
