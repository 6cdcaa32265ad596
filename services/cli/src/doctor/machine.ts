import type { Check } from '@rookery/connectors/connections';
import { verifyGit } from '@rookery/connectors/git';
import { createSandbox } from '@rookery/connectors/sandbox';
import type { Policy } from '@rookery/schemas';

/** What a coding worker needs of the machine that it runs on. */
export function machineChecks({ coding }: Policy, path: string): Check[] {
  const noCoding = 'Only coding needs it, and that job is off.';
  const targets = [coding?.organisation ?? [], coding?.repositories ?? []].flat();
  const kinds =
    targets.length > 0
      ? targets.map(({ sandbox }) => sandbox ?? coding?.sandbox)
      : [coding?.sandbox];

  async function probeSandbox(): Promise<string> {
    await createSandbox({ kind: 'bubblewrap', path, hide: [] });
    return `Bubblewrap confined a trial command.${kinds.includes('none') ? ' A repository opts out of it.' : ''}`;
  }
  return [
    {
      name: 'Git',
      whenOff: noCoding,
      probe: coding && (async () => `Version ${await verifyGit()}.`),
    },
    {
      name: 'Sandbox',
      whenOff: coding
        ? 'The policy opts out, so commands have all the access that Rookery has.'
        : noCoding,
      probe: kinds.includes('bubblewrap') ? probeSandbox : undefined,
    },
  ];
}
