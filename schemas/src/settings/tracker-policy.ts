import { z } from 'zod';
import { lowerText, text } from './fields';

export const trackerPolicySchema = z.strictObject({
  workspace: text
    .regex(/^[\w-]+$/, "expected the workspace's slug, as in its address")
    .describe("The Plane workspace's slug."),
  project: lowerText.pipe(z.guid("expected the project's UUID")).describe("The project's UUID."),
  states: z
    .strictObject({
      working: text.optional().describe('Default: the first state in the group Started.'),
      review: text
        .optional()
        .describe('Default: one there with "review" in its name, or the first.'),
      done: text.optional().describe('Default: the first in Completed.'),
      dropped: text.optional().describe('Default: the first in Cancelled.'),
    })
    .prefault({})
    .describe("The project's state for each stage, by name."),
});
export type TrackerPolicy = z.output<typeof trackerPolicySchema>;
