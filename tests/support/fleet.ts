import { eventually } from '@rookery/cli/stack';
import type { AgentView } from '@rookery/schemas/api';
import { cast, type Simulator, type Steps, tool, type Turn } from '@rookery/simulator';
import { codingPolicy } from './coding';
import { Conversation } from './conversation';
import type { System } from './system';

const { rita, ada } = cast.people;

export const append = (file: string, line: string) => ({
  tools: [tool.shell(`sed -i '$a ${line}' ${file}`)],
});

/** Each repository has three files of one line, and checks that cost nothing. */
export function fleetPolicy(repositories: string[], fleet = {}, settings = {}) {
  const files = { 'x.txt': 'x\n', 'y.txt': 'y\n', 'z.txt': 'z\n' };
  const repository = { files, lint: undefined, test: 'true', ...settings };
  return (sim: Simulator) => ({
    ...codingPolicy(Object.fromEntries(repositories.map((name) => [name, repository])))(sim),
    console: { approvers: [rita.email] },
    admins: [ada.email],
    fleet: { allowCommands: ['sed -i *', 'sleep *'], ...fleet },
  });
}

export function fleet(system: System) {
  const marker = (name: string) => `(the task of ${name})`;

  function script(name: string, work: Turn[], steps: Steps = {}) {
    const summarize = [{ text: `chore: do the work of ${name}` }];
    system.sim.anthropic.script({ match: marker(name), steps: { work, summarize, ...steps } });
    return marker(name);
  }

  /** From chat. `where` is what follows its name, such as "in api". */
  async function start(
    name: string,
    where: string,
    work: Turn[],
    platform: 'slack' | 'teams' = 'slack',
  ) {
    const thread = new Conversation(system, cast.teams.engineering, platform);
    await thread.say(`agent start named ${name} ${where}: ${script(name, work)}`);
    return thread;
  }

  async function agents() {
    return (await (await system.as(rita)).call('listAgents', {})).items;
  }

  /** Waits until the agent is as described. */
  async function until(name: string, wanted: Partial<AgentView>) {
    let seen: AgentView | undefined;
    const fits = async () => {
      await new Promise((resolve) => setTimeout(resolve, 100));
      seen = (await agents()).find((agent) => agent.name === name);
      return Object.entries(wanted).every(([key, value]) => String(seen?.[key]) === String(value));
    };
    await eventually(`${name} to be ${JSON.stringify(wanted)}`, fits, 180_000).catch((error) => {
      throw new Error(`${error.message}\n${JSON.stringify(seen)}`);
    });
    return seen!;
  }

  const sentTo = (name: string) =>
    JSON.stringify(system.sim.anthropic.lastRequest(marker(name))?.messages);

  /** The one branch that the repository's agents have made. */
  function branch(repo: string) {
    const { github } = system.sim;
    const [name, ...others] = github.branches(repo).filter((each) => each !== 'main');
    expect(others).toEqual([]);
    return {
      name,
      commits: github.log(repo, name!).length - 1,
      lines: (file: string) => github.readFile(repo, name!, file)?.trim().split('\n'),
    };
  }

  return { script, start, agents, until, sentTo, branch };
}
