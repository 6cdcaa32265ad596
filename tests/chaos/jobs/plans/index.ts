import { cast, type Simulator } from '@rookery/simulator';
import { workBranches } from '../branches';
import { PLAN, planOf, scriptTask } from '../../../support/plans';
import { POSTS, says } from '../../witness';
import { generalChannel, mention, type Place, PLATFORMS, Transcript } from '../chat';
import { type Job, serial } from '../job';
import { checkRun, ENDING, type SeenRun } from './check';

const { rita, max } = cast.people;

/** Each has a repository of its own, so all that happens there is its doing. */
interface Run extends Pick<SeenRun, 'repository' | 'allowed' | 'tasks'> {
  place: Place;
  thread?: string;
}

export const plans: Job = {
  name: 'plans',
  share: 0.005,
  targets: [
    { kind: 'announcement', operation: POSTS, when: (call) => says(call, ENDING), rare: true },
  ],

  create({ simulator, witness }, requests) {
    const runs = requests.map((dice, index): Run => {
      const repository = `planned${serial(index)}`;
      // The only run of a short chaos run has one task, so that it ends with the rest.
      const parts = index === 0 ? ['a'] : ['a', 'b', 'c'];
      return {
        repository,
        allowed: index % 5 !== 3,
        tasks: parts.map((part) => `Part ${part} of ${repository}`),
        place: generalChannel(dice.pick(PLATFORMS), cast.teams.engineering),
      };
    });
    return {
      policy: {
        coding: {
          allow: { people: [rita.email] },
          sandbox: 'none',
          repositories: runs.map((run) => setUp(simulator, run)),
        },
      },
      async drive(index, courier) {
        const run = runs[index]!;
        const { repository, allowed, place } = run;
        const ended = allowed ? witness.next(ENDING, `/${repository}/pull/`) : undefined;
        const request = `work on the plans in ${repository}`;
        run.thread = await mention(simulator, courier, place, allowed ? rita : max, request);
        await ended;
      },
      judge() {
        const transcript = new Transcript(simulator);
        return runs
          .map((run) => observe(simulator, transcript, run))
          .map((seen) => ({ seen, findings: checkRun(seen) }));
      },
    };
  },
};

function setUp(simulator: Simulator, { repository: name, tasks }: Run) {
  for (const title of tasks) scriptTask(simulator, title);
  const files = { [PLAN]: planOf(...tasks), 'done.txt': '' };
  return { name, github: simulator.github.addRepository({ name, files }).fullName, test: 'true' };
}

function observe({ github }: Simulator, transcript: Transcript, run: Run): SeenRun {
  const { repository, allowed, tasks, place, thread } = run;
  return {
    repository,
    allowed,
    tasks,
    replies: transcript.replies(place, thread),
    branches: workBranches(github, repository, 'done.txt').map(({ name, lines }) => ({
      lines,
      subjects: github.log(repository, name).map(({ message }) => message.split('\n')[0]!),
      plan: github.readFile(repository, name, PLAN.replace('.md', '_completed.md')),
    })),
    baseMoved: github.log(repository, 'main').length > 1,
    pulls: github.pulls(repository).length,
  };
}
