import { z } from 'zod';
import { forgeEventSchema } from './backlog/forge-event';
import { clickSchema, mentionSchema } from './chat/events';
import { reviewSchema } from './coding/review';
import { orderSchema } from './order';

export const inboxEventSchema = z.discriminatedUnion('type', [
  mentionSchema,
  clickSchema,
  reviewSchema,
  forgeEventSchema,
  orderSchema,
]);
export type InboxEvent = z.infer<typeof inboxEventSchema>;
