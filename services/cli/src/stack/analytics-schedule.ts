import { ANALYTICS_SCHEDULE } from '@rookery/schemas';
import { StackSchedule } from './schedule';
import type { Stack } from './stack';

/** Takes a stack's hourly Schedule in hand, so that no day is scored while its chat is being played. */
export class AnalyticsSchedule extends StackSchedule {
  constructor(stack: Pick<Stack, 'environment'>) {
    super(stack, ANALYTICS_SCHEDULE);
  }
}
