import type { StrategyName } from '@rookery/schemas';
import { FullCoverage } from './full-coverage';
import { HappyPath } from './happy-path';
import { PureRandom, UntriedFirst } from './random';
import { ShortestPath } from './shortest-path';
import type { Field, Strategy } from './strategy';

export const STRATEGIES: Record<StrategyName, new (field: Field) => Strategy> = {
  'untried-first': UntriedFirst,
  random: PureRandom,
  'shortest-path': ShortestPath,
  'happy-path': HappyPath,
  'full-coverage': FullCoverage,
};
