import { permissionNames, type Policy } from '@rookery/schemas';

export type AzurePlan = Record<'endpoint' | 'redirect' | 'application' | 'delegated', string[]>;

/** Webhooks go to `url`. Browsers may reach the console on another host, as with the Helm chart. */
export function azurePlan(policy: Policy, url: string, consoleUrl = url): AzurePlan {
  return {
    endpoint: [`${url}/api/messages`],
    redirect: [...new Set([url, consoleUrl])].flatMap((base) => [
      `${base}/auth/callback`,
      ...(policy.membership ? [`${base}/auth/microsoft/callback`] : []),
    ]),
    application: permissionNames(policy, 'graphApplication'),
    delegated: permissionNames(policy, 'graphDelegated'),
  };
}

/** A word and a value on each line, which a shell script reads with no other tool. */
export function planLines(plan: AzurePlan): string {
  return Object.entries(plan)
    .flatMap(([key, values]) => values.map((value) => `${key} ${value}`))
    .join('\n');
}
