import type { Holder, Policy } from '@rookery/schemas';
import type { Role } from '@rookery/schemas/api';
import { isListed } from './identity';

type Roster = Pick<Policy, 'admins' | 'console'>;

const RANK: Record<Role, number> = { viewer: 1, approver: 2, admin: 3 };

export function reaches(role: Role, needed: Role): boolean {
  return RANK[role] >= RANK[needed];
}

/** The role of someone whom the policy lists by address. */
export function namedRole(holder: Holder, policy: Roster): Role | undefined {
  if (isListed(holder, policy.admins)) return 'admin';
  if (isListed(holder, policy.console?.approvers ?? [])) return 'approver';
  return isListed(holder, policy.console?.viewers ?? []) ? 'viewer' : undefined;
}

export function sessionRole(holder: Holder, policy: Roster): Role | undefined {
  const views = policy.console?.everyoneViews && holder.member;
  return namedRole(holder, policy) ?? (views ? 'viewer' : undefined);
}

/** Being in the tenant is not enough: a token would outlast its owner's leaving it. */
export function tokenRole(holder: Holder, granted: Role, policy: Roster): Role | undefined {
  const own = namedRole(holder, policy);
  return own && (reaches(own, granted) ? granted : own);
}
