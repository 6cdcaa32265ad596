import { z } from 'zod';

/** A comment on one of Rookery's pull requests. */
export const reviewSchema = z.object({
  type: z.literal('review'),
  key: z.string(),
  repo: z.string(),
  pull: z.int(),
  login: z.string(),
  body: z.string(),
  path: z.string().optional(),
  line: z.int().optional(),
  diffHunk: z.string().optional(),
});
export type Review = z.infer<typeof reviewSchema>;
