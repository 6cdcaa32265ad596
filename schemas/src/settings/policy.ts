import { z } from 'zod';
import { accountsSchema } from './accounts';
import { type AnalyticsPolicy, analyticsPolicySchema, withTeamZones } from './analytics-policy';
import { type BacklogPolicy, backlogPolicySchema, resolveBacklog } from './backlog-policy';
import { codingPolicySchema } from './coding-policy';
import { consolePolicySchema } from './console-policy';
import { address } from './fields';
import { fleetPolicySchema } from './fleet-policy';
import { inputJsonSchema } from './json-schema';
import { journeysPolicySchema } from './journeys-policy';
import { membershipPolicySchema } from './membership-policy';
import { timezoneSchema } from './timezone';

const fileSchema = z.strictObject({
  timezone: timezoneSchema
    .default('UTC')
    .describe('The zone in which "until Friday" is read and reports are sent.'),
  admins: z
    .array(address)
    .default([])
    .describe('People who may link an account, retry or cancel any request, and enable analytics.'),
  accounts: accountsSchema
    .default([])
    .describe('Who is who in Discord and Telegram. Anyone else there is an outsider.'),
  console: consolePolicySchema.optional(),
  membership: membershipPolicySchema.optional(),
  coding: codingPolicySchema.optional(),
  backlog: backlogPolicySchema.optional(),
  fleet: fleetPolicySchema.optional(),
  analytics: analyticsPolicySchema.optional(),
  journeys: journeysPolicySchema.optional(),
});

export type PolicyFile = z.input<typeof fileSchema>;
export type Policy = Omit<z.output<typeof fileSchema>, 'analytics' | 'backlog'> & {
  backlog?: BacklogPolicy;
  analytics?: AnalyticsPolicy;
};

/** The contents of rookery.yaml. A job that has no section is off. */
export const policySchema = fileSchema
  .refine(({ fleet, coding }) => !fleet || coding, {
    path: ['fleet'],
    message: 'needs the coding section too',
  })
  .transform(({ analytics, backlog, ...policy }, context): Policy => {
    // A fault that repositories inherit is found once for each of them.
    const told = new Set<string>();
    const complain = (path: string[], message: string): void => {
      if (!told.has(path.join()))
        context.addIssue({ code: 'custom', path: ['backlog', ...path], message });
      told.add(path.join());
    };
    return {
      ...policy,
      ...(analytics && { analytics: withTeamZones(analytics, policy.timezone) }),
      ...(backlog && {
        backlog: resolveBacklog(backlog, policy.coding, policy.timezone, complain),
      }),
    };
  });

export function policyJsonSchema(): object {
  return { title: 'rookery.yaml', ...inputJsonSchema(fileSchema) };
}
