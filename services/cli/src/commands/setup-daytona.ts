import { InputError } from '@rookery/runtime';
import { machineSchema } from '@rookery/schemas';
import { stringify } from 'yaml';

export function setupDaytona(
  snapshot: string | undefined,
  { warm, json }: { warm?: string; json?: boolean },
): void {
  const wanted = { snapshot, warm: warm === undefined ? undefined : Number(warm) };
  const { data: machine } = machineSchema.safeParse(wanted);
  if (!machine && (snapshot ?? warm) !== undefined)
    throw new InputError("Expected a snapshot's name and, for --warm, a whole number up to 100.");

  const lines = { sandbox: 'daytona', machine };
  console.log(json ? JSON.stringify(lines, null, 2) : stringify(lines).trimEnd());
  console.error(
    [
      'Add that to the repository in rookery.yaml. Its snapshot needs bash, git and Node.',
      'Set DAYTONA_API_KEY to a key that may create and delete sandboxes, then run "rookery doctor".',
    ].join('\n'),
  );
}
