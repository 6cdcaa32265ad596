import { z } from 'zod';
import { analyticsTeamSchema } from './analytics-team';
import { durationSchema } from './duration';
import { address, lowerText, sharedHandles, text } from './fields';
import { timezoneSchema } from './timezone';

const teamSchema = analyticsTeamSchema.extend({
  name: text.max(100).describe('What is stored is kept under this name, so do not change it.'),
  owners: z.array(address).min(1).describe('The only people who get its reports.'),
  reports: z
    .array(lowerText.pipe(z.enum(['daily', 'weekly'])))
    .default(['daily', 'weekly'])
    .describe('Any of `daily` and `weekly`.'),
  timezone: timezoneSchema
    .optional()
    .describe("The zone of the team's days and hours. Default: the organisation's."),
});

const retentionSchema = z.strictObject({
  messages: durationSchema('3650d')
    .prefault('180d')
    .describe('How long detailed mode keeps a message.'),
  figures: durationSchema('3650d')
    .refine((ms) => ms >= 45 * 86_400_000, 'must be at least 45d, to hold the baseline')
    .prefault('730d')
    .describe('How long signals, scores and reports are kept.'),
});

export const DEFAULT_RETENTION = retentionSchema.parse({});

export const analyticsPolicySchema = z
  .strictObject({
    teams: z.array(teamSchema).min(1).describe('Those that channels can be enabled for.'),
    retention: retentionSchema.prefault({}),
    reportModel: text
      .optional()
      .describe("Writes each report's summary. It sees a team's figures, and no message."),
    refineModel: text
      .optional()
      .describe('Reads the messages that the classifier is unsure of, so they leave Rookery.'),
  })
  .superRefine(({ teams }, context) => {
    for (const { index, message } of sharedHandles(teams, ({ name }) => [name])) {
      context.addIssue({ code: 'custom', path: ['teams', index], message });
    }
  });

type AsWritten = z.output<typeof analyticsPolicySchema>;
export type AnalyticsTeam = AsWritten['teams'][number] & { timezone: string };
export type AnalyticsPolicy = Omit<AsWritten, 'teams'> & { teams: AnalyticsTeam[] };

export function withTeamZones(policy: AsWritten, organisationZone: string): AnalyticsPolicy {
  const teams = policy.teams.map((team) => ({
    ...team,
    timezone: team.timezone ?? organisationZone,
  }));
  return { ...policy, teams };
}
