import type { Command } from '@rookery/schemas';
import { readPlanStart } from '../../plans/orders';
import type { Message } from '../tokens/token';

export function readPlans({ text }: Message): Command | undefined {
  const order = readPlanStart(text);
  return order && { intent: 'plans', order };
}
