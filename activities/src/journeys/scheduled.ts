import { ConnectorError } from '@rookery/connectors/errors';
import { hasVerdict } from '@rookery/rules/journeys';
import type { JourneyResult, JourneySchedule, JourneysPolicy, Repository } from '@rookery/schemas';
import type { JourneyResults } from '@rookery/store';
import { activityInfo } from '@temporalio/activity';
import { randomInt, randomUUID } from 'node:crypto';
import { type Needs, remoteOf } from '../coding/dependencies';
import { Bench } from '../coding/workbench';
import { walkOnBench } from './walk-on-bench';

export interface ScheduledActivities {
  /** Walks it on the tip of its branch. Undefined if the settings no longer have it. */
  walkScheduledJourney(name: string): Promise<JourneyResult | undefined>;
}

type Dependencies = Needs<'policy' | 'workspaces' | 'sandboxes' | 'github' | 'redact'> & {
  journeys: JourneysPolicy | undefined;
  results: JourneyResults;
};

export function createScheduledActivities(dependencies: Dependencies): ScheduledActivities {
  const { policy, journeys, results, workspaces, sandboxes, github } = dependencies;

  async function tipOf(repository: Repository, { branch }: JourneySchedule): Promise<string> {
    const { heads, defaultBranch } = await workspaces.branches(remoteOf(github, repository));
    const wanted = branch ?? repository.base ?? defaultBranch ?? '';
    const tip = heads.get(wanted);
    if (tip) return tip;
    throw new ConnectorError('operator', `${repository.name} has no branch "${wanted}".`);
  }

  /** A new walk each time, but a failing one is kept until it passes: luck must not look like a fix. */
  async function seedFor(name: string): Promise<number> {
    const last = await results.find(name);
    return (last?.outcome === 'passed' ? undefined : last?.seed) ?? randomInt(1_000_000);
  }

  async function withBench<T>(
    name: string,
    repository: Repository,
    commit: string,
    use: (bench: Bench) => Promise<T>,
  ): Promise<T> {
    const [prefix, owner] = [
      `journey.${name}.`,
      `journey-${activityInfo().workflowExecution?.runId}`,
    ];
    const folder = prefix + randomUUID();
    // One run goes at a time, so any other workspace was left by a worker that died.
    for (const each of await workspaces.list())
      if (each.startsWith(prefix)) await workspaces.remove(each);
    try {
      const sandbox = await sandboxes.ownedBy(owner, repository);
      const workspace = await workspaces.create(folder, remoteOf(github, repository), commit);
      return await use(new Bench(workspace, sandbox, repository, dependencies, undefined));
    } finally {
      await sandboxes.releaseOwner(owner, repository);
      await workspaces.remove(folder);
    }
  }

  return {
    async walkScheduledJourney(name) {
      const schedule = journeys?.schedules[name];
      const repository = policy.repositories.find((each) => each.name === schedule?.repository);
      if (!schedule || !repository) return undefined;
      const [commit, seed] = [await tipOf(repository, schedule), await seedFor(name)];

      return withBench(name, repository, commit, async (bench): Promise<JourneyResult> => {
        const run = { name, commit, seed };
        const setUp = await bench.setUp();
        if (setUp && !setUp.passed)
          return {
            ...run,
            outcome: 'broken',
            output: `"${setUp.command}" failed:\n${setUp.output}`,
          };
        const { passed, output } = await walkOnBench(bench, name, { file: schedule.file, seed });
        return {
          ...run,
          output,
          outcome: passed ? 'passed' : hasVerdict(output) ? 'failed' : 'broken',
        };
      });
    },
  };
}
