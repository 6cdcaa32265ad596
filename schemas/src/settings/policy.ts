import { z } from 'zod';
import { codingPolicySchema } from './coding-policy';
import { address } from './fields';
import { membershipPolicySchema } from './membership-policy';

function isTimezone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone }));
  } catch {
    return false;
  }
}

/** The contents of rookery.yaml. A job that has no section is off. */
export const policySchema = z.strictObject({
  timezone: z
    .string()
    .trim()
    .refine(isTimezone, 'expected an IANA time zone, such as Europe/London')
    .default('UTC')
    .describe('The zone in which "until Friday" is read.'),
  admins: z
    .array(address)
    .default([])
    .describe('People who may link an account, and retry or cancel any request.'),
  membership: membershipPolicySchema.optional(),
  coding: codingPolicySchema.optional(),
});
export type Policy = z.output<typeof policySchema>;
export type PolicyFile = z.input<typeof policySchema>;

export function policyJsonSchema(): object {
  return { title: 'rookery.yaml', ...z.toJSONSchema(policySchema, { io: 'input' }) };
}
