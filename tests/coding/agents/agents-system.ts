// The real programs, from deploy/tools.sh. They run only in bubblewrap: with a network of their own,
// a new HOME and no key.
import { AGENT_NAMES } from '@rookery/schemas';
import { cast } from '@rookery/simulator';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { toolsDir } from '../../deploy/support/tools';
import { coding, codingPolicy, quickChecks, type Task } from '../../support/coding';
import { useSystem } from '../../support/system';
import { meddlingFiles } from './meddling-repository';

const pinned = join(toolsDir, 'agents/bin');
// Or a copy further along the PATH would be run.
if (!['claude', 'opencode'].every((name) => existsSync(join(pinned, name))))
  throw new Error('These tests need Claude Code and OpenCode. deploy/tools.sh gets them.');
export const PATH = [pinned, process.env.PATH].join(delimiter);

export const TASK_TOKENS = 1_000_000;

/** A system in which each agent has two repositories: AGENT-sample, and AGENT-quick, which meddles. */
export function useAgents() {
  const repositories = AGENT_NAMES.flatMap((agent) => [
    [`${agent}-sample`, { agent }],
    [`${agent}-quick`, { agent, ...quickChecks, files: meddlingFiles }],
  ]);
  const codingSection = codingPolicy(Object.fromEntries(repositories), {
    sandbox: 'bubblewrap',
    allow: { people: [cast.people.rita.email, cast.people.ada.email] },
    budget: { taskTokens: TASK_TOKENS },
  });
  const system = useSystem({
    policy: (sim) => ({ ...codingSection(sim), admins: [cast.people.ada.email] }),
    ownSettings: { PATH, ROOKERY_CODING_TASKS: '20' },
  });
  const tasks = coding(system);
  return {
    system,
    tasks,
    /** A task whose one step has these turns. */
    startWith: (agent: string, ...implement) =>
      tasks.start({ task: `rename the helper in ${agent}-quick`, steps: { implement } }),
    // eslint-disable-next-line @typescript-eslint/no-explicit-any -- Each route has its own answer.
    read: async (route, task: Task, query?: object): Promise<any> =>
      (await system.as(cast.people.ada)).call(route, {
        params: { number: await task.number() },
        ...(query && { query }),
      }),
  };
}
export type Agents = ReturnType<typeof useAgents>;
