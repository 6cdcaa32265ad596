import { leave, memberOf } from '@rookery/rules';
import type { CodingTask, FleetAgent, AgentWait } from '@rookery/schemas';
import type { FleetStore } from '@rookery/store';
import { claimFiles } from './claims';
import type { Needs } from './dependencies';

/** A holder's death is announced by nobody, so whoever waits for files looks more often. */
const LOOK_AT_CLAIMS_MS = 15_000;

export interface Prospect {
  /** `hand-over`: its waiting would close a circle. `ended`: it was killed, restarted or moved. */
  next: AgentWait | 'work' | 'hand-over' | 'ended';
  lookAgainMs: number;
  /** The question or permission request that it has open. */
  asking?: number;
  /** It waits for the files of a suspended agent. */
  isHeldUp?: boolean;
}

export interface WaitingActivities {
  /** What the agent may do now. The store decides: a signal only prompts another look. */
  lookAhead(number: number, isIdle: boolean): Promise<Prospect>;
  describeAgent(
    number: number,
  ): Promise<Pick<FleetAgent, 'mode' | 'earlierSteps' | 'startsIdle'> | undefined>;
  /** The tasks on this one's repository that are waiting for files. */
  findWaiters(number: number): Promise<number[]>;
  retireAgent(number: number): Promise<void>;
}

/** Its claims end, and what it asked is withdrawn. */
export async function retire(fleet: FleetStore, { number, repository }: CodingTask): Promise<void> {
  await fleet.attention.withdraw(number);
  await fleet.crews.update(repository, (crew) => leave(crew, number));
}

export function createWaitingActivities(
  dependencies: Needs<'fleet' | 'fleetPolicy' | 'policy' | 'tasks'>,
): WaitingActivities {
  const { fleet, fleetPolicy, tasks } = dependencies;

  async function waitOf(
    task: CodingTask,
    agent: FleetAgent,
    isIdle: boolean,
  ): Promise<Pick<Prospect, 'next' | 'isHeldUp'>> {
    const { number, repository } = task;
    const crew = await fleet.crews.on(repository);
    const member = crew && memberOf(crew, number);
    if (!member) return { next: 'ended' };
    if (agent.suspended) return { next: 'resume' };
    if (member.wants.length > 0) {
      const { heldBy, mustYield, isHeldUp } = await claimFiles(dependencies, task, member.wants);
      return { next: heldBy.length === 0 ? 'work' : mustYield ? 'hand-over' : 'files', isHeldUp };
    }
    return { next: isIdle && !(await tasks.hasUnread(number)) ? 'message' : 'work' };
  }

  return {
    async lookAhead(number, isIdle) {
      const [task, agent] = [await tasks.get(number), await fleet.agents.workingAs(number)];
      const asking = await fleet.attention.openFor(number);
      const isLive = agent && task.state === 'running';
      const { next, isHeldUp }: Omit<Prospect, 'lookAgainMs'> =
        isLive && !asking
          ? await waitOf(task, agent, isIdle)
          : { next: isLive ? 'answer' : 'ended' };
      const waitsFor =
        next === 'work' || next === 'hand-over' || next === 'ended' ? undefined : next;
      if (waitsFor !== agent?.waitsFor) await fleet.agents.update(number, { waitsFor });
      await fleet.agents.pulse(number);
      const pulseMs = fleetPolicy.staleAfter / 2;
      return {
        next,
        asking,
        isHeldUp,
        lookAgainMs: Math.min(pulseMs, next === 'files' ? LOOK_AT_CLAIMS_MS : pulseMs),
      };
    },

    async describeAgent(number) {
      const agent = await fleet.agents.workingAs(number);
      return (
        agent && {
          mode: agent.mode,
          earlierSteps: agent.earlierSteps,
          startsIdle: agent.startsIdle,
        }
      );
    },

    async findWaiters(number) {
      const crew = await fleet.crews.on((await tasks.get(number)).repository);
      return (crew?.members ?? [])
        .filter(({ task, wants }) => task !== number && wants.length > 0)
        .map(({ task }) => task);
    },

    retireAgent: async (number) => retire(fleet, await tasks.get(number)),
  };
}
