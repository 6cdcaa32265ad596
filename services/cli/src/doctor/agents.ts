import {
  AGENT_PROGRAMS,
  findAgentProgram,
  tryAgentProgram,
} from '@rookery/connectors/agent-programs';
import type { Check } from '@rookery/connectors/connections';
import { createSandbox } from '@rookery/connectors/sandbox';
import { type CodingPolicy, type Policy, type ProgramName, programsNamed } from '@rookery/schemas';

/** One for each program that the policy names. No other is looked for. */
export function agentChecks({ coding }: Policy, path: string): Check[] {
  if (!coding) return [];
  return programsNamed(coding).map((name) => ({
    name: AGENT_PROGRAMS[name].title,
    probe: () => probe(name, coding, path),
  }));
}

async function probe(name: ProgramName, coding: CodingPolicy, path: string): Promise<string> {
  const program = findAgentProgram(name, path);
  const users = [coding.organisation ?? [], coding.repositories]
    .flat()
    .filter(({ agent }) => agent === name);
  const isConfined = users.some(({ sandbox = coding.sandbox }) => sandbox !== 'none');
  const sandbox = await createSandbox({ kind: isConfined ? 'bubblewrap' : 'none', path, hide: [] });
  const tools = await tryAgentProgram(program, sandbox, users[0]?.model ?? coding.model);
  return `${program.file} starts, and offers ${tools.join(', ')}.`;
}
