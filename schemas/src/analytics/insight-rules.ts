import { z } from 'zod';

/** Feedback and tuning are stored under these ids, so they never change. */
export const insightRuleSchema = z.enum([
  'open-loops',
  'slow-replies',
  'unresolved-threads',
  'unowned-tasks',
  'undated-tasks',
  'after-hours',
  'uneven-participation',
]);
export type InsightRuleId = z.infer<typeof insightRuleSchema>;
