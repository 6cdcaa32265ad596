import { z } from 'zod';
import { serial, words } from '../api/route';
import { CATEGORIES, EFFORTS, ITEM_ACTIONS } from './vocabulary';

export const itemFieldsSchema = z.strictObject({
  title: words(200),
  notes: words(10_000).or(z.literal('')),
  category: z.enum(CATEGORIES),
  priority: z.int().min(1).max(5).describe('1 is the most urgent.'),
  effort: z.enum(EFFORTS),
  files: z.array(words(500)).max(20),
});
export type ItemFields = z.infer<typeof itemFieldsSchema>;

/** What a person asks of the backlog, in chat or through the API. */
export const backlogOrderSchema = z.discriminatedUnion('action', [
  z.object({ action: z.literal('status') }),
  z.object({ action: z.literal('scan'), repository: z.string().optional() }),
  z.object({ action: z.literal('add'), repository: z.string(), fields: itemFieldsSchema }),
  z.object({ action: z.literal('edit'), item: serial, fields: itemFieldsSchema }),
  z.object({ action: z.literal('message'), item: serial, text: z.string() }),
  z.object({ action: z.literal('move'), item: serial, before: serial.nullable() }),
  z.object({ action: z.literal('reset-order') }),
  z.object({ action: z.enum(ITEM_ACTIONS), item: serial }),
]);
export type BacklogOrder = z.infer<typeof backlogOrderSchema>;
