import { z } from 'zod';
import { insightRuleSchema } from '../analytics/insight-rules';
import { byNumber, day, instant, outcomeSchema, type Route, runUrl, serial, words } from './route';

const kind = z.enum(['daily', 'weekly']);
const mode = z.enum(['aggregate', 'detailed']);
const score = z.int().nullable();
const byTeam = z.object({ team: words(100) });
const FOR_OWNERS = "Only for the team's owners, and admins.";

const scoresSchema = z
  .object({
    responsiveness: score,
    followThrough: score,
    clarity: score,
    participation: score,
    load: score,
  })
  .meta({ id: 'Scores', description: 'From 0 to 100, higher being better. Null: no evidence.' });

const periodSchema = z
  .object({
    from: day,
    to: day,
    scores: scoresSchema.nullable(),
    withheld: z.object({ reason: z.string(), explanation: z.string() }).nullable(),
  })
  .meta({ id: 'Period', description: 'It has either scores, or the reason why it has none.' });

const teamSchema = z
  .object({
    name: z.string(),
    owners: z.array(z.string()),
    channels: z.int(),
    latest: periodSchema.nullable().describe('Its latest closed week or, before it has one, day.'),
    deletionDueAt: instant.nullable(),
  })
  .meta({ id: 'AnalyticsTeam' });

const reportSchema = z
  .object({
    number: z.int(),
    kind,
    from: day,
    to: day,
    members: z.int(),
    messages: z.int(),
    scores: scoresSchema,
    summary: z.string().nullable().describe("A model's paragraph, after its claims were checked."),
    insights: z.array(
      z.object({
        rule: insightRuleSchema,
        severity: z.string(),
        text: z.string(),
        advice: z.string(),
        notUseful: z.boolean(),
      }),
    ),
    anomalies: z.array(z.object({ day, text: z.string(), confidence: z.number() })),
    baseline: z.object({ days: z.int(), warmingUp: z.boolean(), confidence: z.number() }),
    runUrl,
  })
  .meta({ id: 'Report' });

const channelSchema = z
  .object({
    id: z.int(),
    platform: z
      .string()
      .describe('slack, teams, telegram, or import for one that exists only in exports.'),
    channel: z.string(),
    name: z.string(),
    team: z.string(),
    mode,
    paused: z.boolean(),
    since: instant,
  })
  .meta({ id: 'Channel' });

const termsSchema = z.object({
  version: z.int(),
  clauses: z.array(z.string()),
  accepted: z.boolean().describe('By the caller.'),
});

const deletionSchema = z.object({ team: z.string(), deletionDueAt: instant.nullable() });

export const analyticsRoutes = {
  listAnalyticsTeams: {
    method: 'GET',
    path: '/analytics/teams',
    role: 'viewer',
    summary: 'List the teams that the caller owns or, for an admin, all of them',
    response: z.object({ items: z.array(teamSchema) }),
  },
  listScores: {
    method: 'GET',
    path: '/analytics/teams/:team/scores',
    role: 'viewer',
    summary: "List a team's latest closed periods, oldest first",
    description: FOR_OWNERS,
    params: byTeam,
    query: z.object({
      kind: kind.default('daily'),
      limit: z.coerce.number<number>().int().min(1).max(1000).default(60),
    }),
    response: z.object({ items: z.array(periodSchema) }),
  },
  getLatestReport: {
    method: 'GET',
    path: '/analytics/teams/:team/report',
    role: 'viewer',
    summary: "Read the insights of a team's latest scored period",
    description: FOR_OWNERS,
    params: byTeam,
    query: z.object({ kind: kind.default('weekly') }),
    response: z.object({ report: reportSchema.nullable() }),
  },
  markNotUseful: {
    method: 'POST',
    path: '/analytics/reports/:number/feedback',
    role: 'viewer',
    summary: 'Say that an insight was not useful',
    description: FOR_OWNERS,
    params: byNumber,
    body: z.strictObject({ rule: insightRuleSchema }),
    response: outcomeSchema,
  },
  listChannels: {
    method: 'GET',
    path: '/analytics/channels',
    role: 'viewer',
    summary: 'List the channels that are read',
    response: z.object({ items: z.array(channelSchema) }),
  },
  enableChannel: {
    method: 'POST',
    path: '/analytics/channels',
    role: 'admin',
    summary: 'Announce analytics in a public channel, then read it',
    description: 'The caller must have accepted the terms.',
    body: z.strictObject({
      platform: z.enum(['slack', 'teams', 'telegram']),
      channel: words(200).describe('Its id: C… in Slack, 19:… in Teams, -… in Telegram.'),
      teamsTeam: words(200)
        .optional()
        .describe(
          "In Teams, the 19:… id of the channel's team. Default: the channel's, as for General.",
        ),
      team: words(100),
      mode: mode.default('aggregate'),
    }),
    response: outcomeSchema,
    takesIdempotencyKey: true,
  },
  disableChannel: {
    method: 'DELETE',
    path: '/analytics/channels/:id',
    role: 'admin',
    summary: 'Stop reading a channel',
    params: z.object({ id: serial }),
    response: outcomeSchema,
  },
  getTerms: {
    method: 'GET',
    path: '/analytics/terms',
    role: 'viewer',
    summary: 'Read the acceptable-use terms',
    response: termsSchema,
  },
  acceptTerms: {
    method: 'POST',
    path: '/analytics/terms',
    role: 'admin',
    summary: 'Accept the terms',
    body: z.strictObject({ version: z.int() }),
    response: termsSchema,
  },
  setReportMail: {
    method: 'PUT',
    path: '/analytics/mail',
    role: 'viewer',
    summary: 'Choose whether the caller gets reports by mail',
    body: z.strictObject({ wanted: z.boolean() }),
    response: z.object({ wanted: z.boolean() }),
  },
  getReportMail: {
    method: 'GET',
    path: '/analytics/mail',
    role: 'viewer',
    summary: 'Read whether the caller gets reports by mail',
    response: z.object({ wanted: z.boolean() }),
  },
  exportAnalytics: {
    method: 'GET',
    path: '/analytics/export',
    role: 'admin',
    summary: 'Export all that analytics has stored, as JSON Lines',
    response: 'application/x-ndjson',
  },
  requestDeletion: {
    method: 'PUT',
    path: '/analytics/teams/:team/deletion',
    role: 'admin',
    summary: 'Pause a team now, and delete its data in 30 days',
    params: byTeam,
    response: deletionSchema,
  },
  cancelDeletion: {
    method: 'DELETE',
    path: '/analytics/teams/:team/deletion',
    role: 'admin',
    summary: 'Call a deletion off',
    params: byTeam,
    response: deletionSchema,
  },
} as const satisfies Record<string, Route>;
