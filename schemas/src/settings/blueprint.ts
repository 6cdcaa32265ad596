import { z } from 'zod';
import { text } from './fields';

export const stepName = text.regex(/^[a-z][a-z0-9-]{0,39}$/, 'expected a name such as write-tests');

const common = {
  name: stepName,
  when: z
    .enum(['previous-passed', 'previous-failed', 'code-changed'])
    .optional()
    .describe('"previous" is the last run or red step that was not skipped.'),
};

const stepSchema = z.union(
  [
    z.strictObject({
      ...common,
      agent: text.describe('What the agent is told.'),
      readOnly: z.boolean().optional(),
    }),
    z.strictObject({ ...common, run: text.describe('A shell command. Its changes are kept.') }),
    z.strictObject({
      ...common,
      red: z.literal(true).describe('Runs the tests, which should fail.'),
    }),
  ],
  { error: 'expected a step with a name and one of agent, run and red' },
);
export type BlueprintStep = z.output<typeof stepSchema>;

export const blueprintSchema = z.strictObject({
  keywords: z
    .array(text)
    .default([])
    .describe('A task with one of these words uses this blueprint.'),
  extends: z.enum(['simple', 'standard', 'bug-fix']).optional().describe('Whose steps come first.'),
  steps: z
    .array(stepSchema)
    .min(1)
    .max(30)
    .describe('Each has a `name`, one of `agent`, `run` and `red`, and may have `when`.'),
});
export type Blueprint = z.output<typeof blueprintSchema>;
export type AgentStep = Extract<BlueprintStep, { agent: string }>;
