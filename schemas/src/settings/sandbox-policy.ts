import { z } from 'zod';
import { text, wholeNumber } from './fields';

export const sandboxKind = z.enum(['bubblewrap', 'daytona', 'none']);
type SandboxKind = z.output<typeof sandboxKind>;

export const machineSchema = z.strictObject({
  snapshot: text.describe('The Daytona snapshot that holds its toolchains, bash, git and Node.'),
  warm: wholeNumber(0, 100)
    .optional()
    .describe("Sandboxes to keep started for it. Default: Daytona's pool is left as it is."),
});

interface Tooling {
  sandbox?: SandboxKind;
  machine?: z.output<typeof machineSchema>;
  allowHosts: string[];
}

interface Policy {
  sandbox: SandboxKind;
  organisation?: Tooling;
  repositories: Tooling[];
}

function toolingsOf({ organisation, repositories }: Policy): Tooling[] {
  return organisation ? [organisation, ...repositories] : repositories;
}

export function sandboxesUsed(policy: Policy): SandboxKind[] {
  const kinds = toolingsOf(policy).map(({ sandbox }) => sandbox ?? policy.sandbox);
  return kinds.length > 0 ? kinds : [policy.sandbox];
}

/** The snapshots in use, and how many of each to keep warm. Repositories that share one add up. */
export function warmCounts(policy: Policy): Map<string, number | undefined> {
  const counts = new Map<string, number | undefined>();
  for (const { machine } of toolingsOf(policy)) {
    if (!machine) continue;
    const soFar = counts.get(machine.snapshot);
    counts.set(machine.snapshot, machine.warm === undefined ? soFar : machine.warm + (soFar ?? 0));
  }
  return counts;
}

/** A setting that the repository's sandbox could not honour. */
export function sandboxMismatch(
  policy: Pick<Policy, 'sandbox'>,
  { sandbox = policy.sandbox, machine, allowHosts }: Tooling,
): { field: keyof Tooling; message: string } | undefined {
  if (sandbox !== 'daytona')
    return machine && { field: 'machine', message: 'is only for the sandbox daytona' };
  const host = allowHosts.find((each) => !/^(\*\.)?([\w-]+\.)+[a-z][\w-]*$/i.test(each));
  if (!host) return undefined;
  return { field: 'allowHosts', message: `Daytona allows domain names with no port, not ${host}` };
}
