import type { AgentName } from '@rookery/schemas';
import type { Assignment, CodingAgent } from './agent';
import { builtInToolbox } from './built-in-toolbox';
import { type LoopDependencies, Step } from './tool-loop';
import type { Toolbox } from './toolbox';

/** Gives each agent by its name. A program is loaded, and sought on `path`, only when asked for. */
export function createAgents(
  dependencies: LoopDependencies,
  path: string,
): (name?: AgentName) => Promise<CodingAgent> {
  const { policy, transcripts } = dependencies;

  const agentWith = (open: (assignment: Assignment) => Toolbox): CodingAgent => ({
    async work(assignment) {
      const entries = await transcripts.read(assignment.task);
      const own = open(assignment);
      const toolbox = assignment.supervisor?.oversee(own) ?? own;
      try {
        return await new Step(dependencies, assignment, toolbox, entries).run();
      } finally {
        await toolbox.rest();
      }
    },
  });

  return async (name = 'built-in') => {
    if (name === 'built-in')
      return agentWith((assignment) => builtInToolbox(assignment, policy.commandTimeout));
    const { programToolboxes } = await import('./program-toolbox');
    return agentWith(programToolboxes(name, path, policy.commandTimeout));
  };
}
