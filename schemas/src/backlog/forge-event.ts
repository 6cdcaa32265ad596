import { z } from 'zod';

const pushSchema = z.object({ kind: z.literal('push'), isDefaultBranch: z.boolean() });
const pullSchema = z.object({
  kind: z.literal('pull'),
  number: z.int(),
  url: z.string(),
  state: z.enum(['open', 'closed', 'merged']),
});
export type PullChange = z.infer<typeof pullSchema>;

/** A push to a branch on GitHub, or news of the pull request from one. */
export const forgeEventSchema = z.object({
  type: z.literal('forge'),
  key: z.string(),
  repo: z.string(),
  branch: z.string(),
  change: z.discriminatedUnion('kind', [pushSchema, pullSchema]),
});
export type ForgeEvent = z.infer<typeof forgeEventSchema>;
