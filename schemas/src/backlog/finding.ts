import { z } from 'zod';
import { itemFieldsSchema } from './order';

const { title, notes, category, priority, effort, files } = itemFieldsSchema.shape;
const label = z.string().transform((text) => text.trim().toLowerCase().replace(/[ _]+/g, '-'));

/** One finding as a model wrote it. Fields that it was not asked for are dropped. */
export const findingSchema = z.object({
  title,
  notes,
  category: label.pipe(category),
  priority,
  effort: label.pipe(effort),
  files: files.default([]),
  quote: z.string().max(4000).nullish(),
});
export type Finding = z.infer<typeof findingSchema>;
