import type { Check } from '@rookery/connectors/connections';
import { verifyGit } from '@rookery/connectors/git';
import { createSandbox } from '@rookery/connectors/sandbox';
import { type Policy, sandboxesUsed } from '@rookery/schemas';
import { agentChecks } from './agents';

/** What a coding worker needs of the machine that it runs on. */
export function machineChecks(policy: Policy, path: string): Check[] {
  const { coding } = policy;
  const noCoding = 'Only coding needs it, and that job is off.';
  const kinds = coding ? sandboxesUsed(coding) : [];
  const noBubblewrap = kinds.includes('none')
    ? 'The policy opts out, so commands have all the access that Rookery has.'
    : 'No commands run on this machine.';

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
      whenOff: coding ? noBubblewrap : noCoding,
      probe: kinds.includes('bubblewrap') ? probeSandbox : undefined,
    },
    ...agentChecks(policy, path),
  ];
}
