import { z } from 'zod';
import { text } from './fields';

export const stepName = text.regex(/^[a-z][a-z0-9-]{0,39}$/, 'expected a name such as write-tests');

export const journeyPath = text
  .regex(/^(?!\/|(.*\/)?\.\.\/)/, 'expected a path inside the repository')
  .describe("The journey file, from the repository's root.");

const common = {
  name: stepName,
  when: z
    .enum(['previous-passed', 'previous-failed', 'code-changed'])
    .optional()
    .describe('"previous" is the last run, red or journey step that was not skipped.'),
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
    z.strictObject({ ...common, journey: journeyPath }),
  ],
  { error: 'expected a step with a name and one of agent, run, red and journey' },
);
export type BlueprintStep = z.output<typeof stepSchema>;
export type JourneyStep = Extract<BlueprintStep, { journey: string }>;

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
    .describe(
      'Each has a `name`, one of `agent`, `run`, `red` and `journey`, and may have `when`.',
    ),
});
export type Blueprint = z.output<typeof blueprintSchema>;
export type AgentStep = Extract<BlueprintStep, { agent: string }>;
