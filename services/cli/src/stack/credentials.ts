import { holderOf } from '@rookery/connectors/graph';
import { namedRole } from '@rookery/rules';
import type { Environment, Runtime } from '@rookery/runtime';
import type { Holder } from '@rookery/schemas';
import type { Role } from '@rookery/schemas/api';
import { withStore } from './connection';

// Whoever can write to the database may be anyone, so these ask for no other proof.

const DAY_MS = 86_400_000;

export function holderFor(address: string, { settings }: Runtime): Promise<Holder> {
  const email = address.trim().toLowerCase();
  return holderOf({ email, name: email }, settings.graph);
}

export const linkUrl = (apiUrl: string, code: string): string => `${apiUrl}/auth/link?code=${code}`;

export function issueLink(environment: Environment, address: string): Promise<string> {
  return withStore(environment, async ({ credentials }, runtime) =>
    credentials.createLink(await holderFor(address, runtime)),
  );
}

export function issueToken(
  environment: Environment,
  address: string,
  role?: Role,
): Promise<string> {
  return withStore(environment, async ({ credentials }, runtime) => {
    const holder = await holderFor(address, runtime);
    const token = await credentials.createToken(holder, {
      name: 'Local stack',
      role: role ?? namedRole(holder, runtime.policy) ?? 'viewer',
      lifeMs: DAY_MS,
    });
    return token.secret;
  });
}
