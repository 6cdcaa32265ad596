import { eventually } from '@rookery/cli/stack';
import type { PolicyFile } from '@rookery/schemas';
import {
  cast,
  type Person,
  type Sample,
  samples,
  type Simulator,
  type Steps,
} from '@rookery/simulator';
import { Conversation } from './conversation';
import type { System } from './system';

type RepositorySpec = { sample?: Sample; files?: Record<string, string>; github?: object } & Record<
  string,
  unknown
>;

/** For tests that are not about the checks. The sample's own cost three starts of Node in every round. */
export const quickChecks = { lint: undefined, test: 'true' };

/** Creates each repository on the simulated GitHub, and a policy that lists them. */
export function codingPolicy(repositories: Record<string, RepositorySpec>, rules = {}) {
  return (sim: Simulator): PolicyFile => ({
    coding: {
      allow: { people: [cast.people.rita.email], slackGroups: [cast.slack.approversGroup] },
      sandbox: 'none',
      forgeChecks: { appearWithin: '1s', finishWithin: '6s' },
      repositories: Object.entries(repositories).map(
        ([name, { sample = samples.node, files, github, ...settings }]) => {
          const { fullName } = sim.github.addRepository({
            name,
            files: { ...sample.files, ...files },
            ...github,
          });
          return { name, github: fullName, ...sample.commands, ...settings };
        },
      ),
      ...rules,
    },
  });
}

/** One thread in which a task was asked for, and all that the simulator saw come of it. */
export class Task extends Conversation {
  marker!: string;

  async number(nth = 0) {
    const card = await eventually(
      'a progress message',
      () => this.replies().filter(({ plainText }) => /^Task #\d+ in /.test(plainText))[nth],
    );
    return Number(/\d+/.exec(card.plainText)![0]);
  }

  /** The final reply, once the workflow has cleaned up. */
  async ending(nth = 0) {
    const number = await this.number(nth);
    await this.system.temporal.workflow.getHandle(`coding-${number}`).result();
    return (await this.told(`Task #${number}: `)).plainText;
  }

  get progress() {
    return this.replies()[0]?.plainText ?? '';
  }

  get pulls() {
    const branch = /Branch:?\s*(\S+)/.exec(this.progress)?.[1];
    const repo = /in (\S+)/.exec(this.progress)![1];
    return this.system.sim.github.pulls(repo).filter(({ head }) => head === branch);
  }

  get calls() {
    return this.system.sim.anthropic.requests.filter(({ task }) => task.includes(this.marker));
  }

  /** All that the model was last sent. */
  get sentToModel() {
    return JSON.stringify(this.system.sim.anthropic.lastRequest(this.marker)?.messages);
  }
}

export function coding(system: System) {
  let serial = 0;
  // Tasks that run together share the processor, so each takes as long as all of them.
  import.meta.jest.setTimeout(400_000);

  /** Scripts the model for a task, under a marker that no other task has. */
  function prepare(
    script: { task: string; steps: Steps; slug?: string },
    platform: 'slack' | 'teams' = 'slack',
  ) {
    const task = new Task(system, cast.teams.engineering, platform);
    task.marker = `(case ${++serial})`;
    system.sim.anthropic.script({ slug: `case-${serial}`, ...script, match: task.marker });
    return { task, text: `${script.task} ${task.marker}` };
  }

  async function start(
    script: Parameters<typeof prepare>[0],
    options: { platform?: 'slack' | 'teams'; from?: Person } = {},
  ) {
    const { task, text } = prepare(script, options.platform);
    await task.say(text, options.from);
    return task;
  }

  return { prepare, start };
}

/** A task that is classified as simple, and whose one step makes these tool calls. */
export function simply(repo: string, ...tools: object[]) {
  return {
    task: `rename the helper in ${repo}`,
    steps: { implement: [{ tools }, { text: 'Done. All tests pass.' }] },
  };
}
