import { z } from 'zod';
import { journeyPath, stepName } from './blueprint';
import { durationSchema } from './duration';
import { chatChannel, text } from './fields';

const scheduleSchema = z.strictObject({
  repository: text.describe('One of coding.repositories, whose set-up and sandbox it gets.'),
  branch: text.optional().describe("Default: the repository's base."),
  file: journeyPath,
  every: durationSchema('30d')
    .refine((ms) => ms >= 60_000, 'must be 1m or more')
    .describe('From 1m to 30d.'),
  reportTo: chatChannel.describe('The channel that is told when the result changes.'),
});
export type JourneySchedule = z.output<typeof scheduleSchema>;

export const journeysPolicySchema = z.strictObject({
  schedules: z.record(stepName, scheduleSchema).describe('Journeys to run by the clock, by name.'),
});
export type JourneysPolicy = z.output<typeof journeysPolicySchema>;
