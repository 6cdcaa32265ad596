import { z } from 'zod';
import { AGENT_NAMES, type ProgramName } from './agent-names';

/** For a repository, or for one task. */
export const agentChoiceSchema = z.object({
  agent: z
    .enum(AGENT_NAMES)
    .optional()
    .describe('`built-in` (the default), `claude` or `opencode`.'),
  model: z
    .string()
    .regex(/^\w[\w.:@/-]{0,99}$/, 'expected the id of a model, such as claude-sonnet-5-5')
    .optional()
    .describe('Overrides coding.model.'),
});
export type AgentChoice = z.infer<typeof agentChoiceSchema>;

/** A program is the worker's own copy, and talks to the worker over its loopback. */
const SANDBOXES_ON_THE_WORKER = ['bubblewrap', 'none'];

/** Why a repository's agent cannot work in its sandbox, if it cannot. */
export function agentMismatch(
  policy: { sandbox: string },
  { agent = 'built-in', sandbox = policy.sandbox }: AgentChoice & { sandbox?: string },
): string | undefined {
  if (agent === 'built-in' || SANDBOXES_ON_THE_WORKER.includes(sandbox)) return undefined;
  return `The agent ${agent} runs only on the worker, and not in the sandbox ${sandbox}. Use the agent built-in, or the sandbox bubblewrap.`;
}

/** The programs that these repositories name, each once. */
export function programsNamed(coding: {
  organisation?: AgentChoice;
  repositories: AgentChoice[];
}): ProgramName[] {
  const named = [coding.organisation, ...coding.repositories].map((choice) => choice?.agent);
  return AGENT_NAMES.filter((name) => name !== 'built-in').filter((name) => named.includes(name));
}
