import { release } from '@rookery/rules';
import type { Conclusion } from '@rookery/schemas';
import type { CodingAgent } from '../coding/agent/agent';
import type { Seat } from '../coding/hosting';
import { type AgentStepRef, createWorkingActivities } from '../coding/working';
import { catchUp, tipOf, unlandedFiles } from './branch';
import { type FleetDependencies, standingOf } from './dependencies';
import { Pause } from './desk';
import { landChange, type LandingResult } from './landing';
import { presentLastCommits } from './pull-request';
import { CrewSupervisor } from './supervisor';

/** Work that needs git, a disk or the sandbox. */
export interface CrewBenchActivities {
  /** Starts the task from the crew's branch. */
  planAgent(number: number): Promise<void>;
  /** `runAgent`, under the crew's rules. After `paused`, the same key carries on. */
  runInCrew(
    seat: Seat,
    key: string,
    step: AgentStepRef,
  ): Promise<'paused' | Conclusion | undefined>;
  /** Returns whether the agent has edits that are not on the branch. */
  catchUpWithCrew(seat: Seat): Promise<boolean>;
  landWithCrew(seat: Seat): Promise<LandingResult>;
  /** Lets go of every file. Edits that cannot be committed stay with the agent, to be merged later. */
  handOver(seat: Seat): Promise<void>;
  /** For an agent that has left: opens a pull request for commits that have none. */
  presentLastCommits(number: number): Promise<void>;
}

export function createCrewBenchActivities(dependencies: FleetDependencies): CrewBenchActivities {
  const { fleet, tasks } = dependencies;

  return {
    async planAgent(number) {
      const task = await tasks.get(number);
      const { crew } = await standingOf(dependencies, task);
      const { tip: baseCommit, baseBranch } = await tipOf(dependencies, task, crew);
      const first = {
        blueprint: 'fleet',
        steps: [],
        baseBranch,
        baseCommit,
        onEarlierBranch: false,
      };
      await tasks.update(number, ({ plan = first }) => ({ plan, branch: crew.branch }));
    },

    async runInCrew(seat, key, step) {
      const task = await tasks.get(seat.task);
      const { parked = false } = (await standingOf(dependencies, task)).agent;
      // Parked calls were made for the files as they were, and must not overwrite newer ones.
      if (!parked && step !== 'summarize') await catchUp(dependencies, seat);

      const supervised = (agent: CodingAgent): CodingAgent => ({
        async work(assignment) {
          // From here on a crash may leave a call half run, and then it must not run again unasked.
          if (parked) await fleet.agents.update(task.number, { parked: false });
          const supervisor = new CrewSupervisor(dependencies, task, assignment.bench, parked);
          return agent.work({ ...assignment, supervisor });
        },
      });
      const working = createWorkingActivities({
        ...dependencies,
        agentNamed: (name) => dependencies.agentNamed(name).then(supervised),
      });
      try {
        return await working.runAgent(seat, key, step);
      } catch (error) {
        if (!(error instanceof Pause)) throw error;
        if (error.isParked) await fleet.agents.update(task.number, { parked: true });
        return 'paused';
      }
    },

    async catchUpWithCrew(seat) {
      await catchUp(dependencies, seat);
      return (await unlandedFiles(dependencies, await tasks.get(seat.task))) !== undefined;
    },

    landWithCrew: (seat) => landChange(dependencies, seat, { isFinished: true }),

    async handOver(seat) {
      await landChange(dependencies, seat, { isFinished: false });
      const { repository } = await tasks.get(seat.task);
      await fleet.crews.update(repository, (crew) => release(crew, seat.task));
    },

    presentLastCommits: async (number) => presentLastCommits(dependencies, await tasks.get(number)),
  };
}
