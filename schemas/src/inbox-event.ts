import { z } from 'zod';
import { clickSchema, mentionSchema } from './chat/events';
import { reviewSchema } from './coding/review';

export const inboxEventSchema = z.discriminatedUnion('type', [
  mentionSchema,
  clickSchema,
  reviewSchema,
]);
export type InboxEvent = z.infer<typeof inboxEventSchema>;
