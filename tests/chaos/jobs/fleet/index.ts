import { cast, type Simulator, tool } from '@rookery/simulator';
import { workBranches } from '../branches';
import { generalChannel, mention, type Place, PLATFORMS, Transcript } from '../chat';
import { ENDING } from '../coding/check';
import { type Job, serial } from '../job';
import { checkCrew, type SeenCrew } from './check';

const FILE = 'notes.js';

/** Two agents on a repository of their own, who both want one file. */
interface Crew {
  repository: string;
  place: Place;
  agents: { name: string; thread?: string }[];
}

export const fleet: Job = {
  name: 'fleet',
  share: 0.005,
  targets: [],

  create({ simulator, witness }, requests) {
    const crews = requests.map((dice, index): Crew => ({
      repository: `hive${serial(index)}`,
      place: generalChannel(dice.pick(PLATFORMS), cast.teams.engineering),
      agents: ['ant', 'bee'].map((kind) => ({ name: `${kind}${serial(index)}` })),
    }));
    return {
      policy: {
        coding: { repositories: crews.map((crew) => setUp(simulator, crew)) },
        fleet: { allowCommands: ['sed -i *'], maxAgents: 100 },
      },
      async drive(index, courier) {
        const { repository, place, agents } = crews[index]!;
        await Promise.all(
          agents.map(async (agent) => {
            const text = `agent start in ${repository}: sign as ${agent.name}`;
            agent.thread = await mention(simulator, courier, place, cast.people.rita, text);
            const ended = witness.next(ENDING, agent.thread);
            const said = new Transcript(simulator).replies(place, agent.thread);
            if (!said.some((reply) => ENDING.test(reply))) await ended;
          }),
        );
      },
      judge() {
        const transcript = new Transcript(simulator);
        return crews
          .map((crew) => observe(simulator, transcript, crew))
          .map((seen) => ({ seen, findings: checkCrew(seen) }));
      },
    };
  },
};

function setUp({ github, anthropic }: Simulator, { repository: name, agents }: Crew) {
  for (const agent of agents) {
    // Appending shows a tool that ran twice.
    const work = [{ tools: [tool.shell(`sed -i '$a ${agent.name}' ${FILE}`)] }, { text: 'Done.' }];
    // The other agent is told the subject, and would take up this script if that quoted the task.
    const summarize = [{ text: 'chore: add a name' }];
    anthropic.script({ match: `sign as ${agent.name}`, steps: { work, summarize } });
  }
  const { fullName } = github.addRepository({ name, files: { [FILE]: 'signed\n' } });
  return { name, github: fullName, test: 'true' };
}

function observe({ github }: Simulator, transcript: Transcript, crew: Crew): SeenCrew {
  const { repository, place, agents } = crew;
  return {
    repository,
    agents: agents.map(({ name, thread }) => ({
      name,
      replies: transcript.replies(place, thread),
    })),
    branches: workBranches(github, repository, FILE).map((branch) => ({
      ...branch,
      pulls: github.pulls(repository).filter(({ head }) => head === branch.name).length,
    })),
    baseMoved: github.log(repository, 'main').length > 1,
  };
}
