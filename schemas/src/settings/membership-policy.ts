import { z } from 'zod';
import { durationSchema } from './duration';
import {
  address,
  channelId,
  chatChannel,
  lowerText,
  sharedHandles,
  slackGroup,
  text,
  wholeNumber,
} from './fields';

const domain = lowerText.regex(/^(\*\.)?[^\s@*]+\.[^\s@*]+$/, 'expected co.test or *.co.test');

const approversSchema = z
  .strictObject({
    people: z.array(address).default([]).describe('Approvers by address.'),
    slackGroups: z
      .array(slackGroup)
      .default([])
      .describe('Slack user groups whose members approve.'),
    owners: z.boolean().default(false).describe("Whether the team's owners approve."),
  })
  .refine(
    ({ people, slackGroups, owners }) => owners || people.length + slackGroups.length > 0,
    'names nobody: list people or slackGroups, or set owners to true',
  );
export type Approvers = z.output<typeof approversSchema>;

const rulesSchema = z.strictObject({
  approvers: approversSchema.describe("Who decides. Default: the team's owners."),
  approvalChannel: chatChannel
    .optional()
    .describe('Where cards go. Default: SLACK_ADMIN_CHANNEL_ID.'),
  quorum: wholeNumber(1, 10).describe('Approvals needed. Default: 1.'),
  allowSelfApproval: z
    .boolean()
    .describe('Whether the requester or the person concerned may approve. Default: false.'),
  autoApproveDomains: z.array(domain).describe('Additions from these domains need no approval.'),
  refuseDomains: z.array(domain).describe('Additions from these domains are always refused.'),
  remindEvery: durationSchema('90d').describe('Time between reminders. Default: 1d.'),
  escalation: z
    .strictObject({
      after: durationSchema('90d').describe('How long it waits first.'),
      to: approversSchema.describe('Who is then called in.'),
    })
    .optional()
    .describe('Further approvers, who are called in when a request has waited this long.'),
  expireAfter: durationSchema('90d').describe('How long a request waits. Default: 7d.'),
  warnBeforeEnd: durationSchema('90d').describe('Notice before timed access ends. Default: 1d.'),
});
type Rules = z.output<typeof rulesSchema>;

const DEFAULT_RULES: Rules = rulesSchema.parse({
  approvers: { owners: true },
  quorum: 1,
  allowSelfApproval: false,
  autoApproveDomains: [],
  refuseDomains: [],
  remindEvery: '1d',
  expireAfter: '7d',
  warnBeforeEnd: '1d',
});

const teamSchema = rulesSchema.partial().extend({
  name: text.max(80).describe('What people call the team in a request.'),
  aliases: z.array(text).default([]).describe('Other names for it.'),
  groupId: lowerText.pipe(z.guid('expected a GUID')).describe("The team's Microsoft 365 group id."),
  channels: z
    .array(channelId)
    .default([])
    .describe('Slack channels, and Teams teams or channels, where requests mean this team.'),
});
export type TeamPolicy = Omit<z.output<typeof teamSchema>, keyof Rules> & Rules;

function* findConflicts(teams: TeamPolicy[]): Generator<{ index: number; message: string }> {
  yield* sharedHandles(teams, (team) => [
    team.name,
    ...team.aliases,
    team.groupId,
    ...team.channels,
  ]);
  for (const [index, team] of teams.entries()) {
    const { people, slackGroups, owners } = team.approvers;
    if (!owners && slackGroups.length === 0 && new Set(people).size < team.quorum) {
      yield { index, message: `a quorum of ${team.quorum} needs at least that many approvers` };
    }
    if (team.escalation && team.escalation.after >= team.expireAfter) {
      yield { index, message: 'escalation.after must be shorter than expireAfter' };
    }
  }
}

export const membershipPolicySchema = z
  .strictObject({
    requestsPerHour: wholeNumber(1).default(100).describe('The limit for each requester.'),
    guestWait: durationSchema('30m')
      .prefault('15m')
      .describe('How long to wait for an invited guest to appear in the directory.'),
    defaults: rulesSchema.partial().default({}).describe('Rules for teams that set none.'),
    teams: z
      .array(teamSchema)
      .min(1)
      .describe('The teams that Rookery may change. Each may also set any key of `defaults`.'),
  })
  .transform(({ defaults, teams, ...limits }, context) => {
    const merged = teams.map((team): TeamPolicy => ({ ...DEFAULT_RULES, ...defaults, ...team }));
    for (const { index, message } of findConflicts(merged)) {
      context.addIssue({ code: 'custom', path: ['teams', index], message });
    }
    return { ...limits, teams: merged };
  });
export type MembershipPolicy = z.output<typeof membershipPolicySchema>;
