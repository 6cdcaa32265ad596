import { findRepository, numberNamed, plainName } from '@rookery/rules';
import type { Envelope, FleetAgent, Repository, Requester, Vitals } from '@rookery/schemas';
import type { FleetStore } from '@rookery/store';
import type { Needs } from '../dependencies';

/** Undoes the order. Its message is the answer. */
export class Refused extends Error {}

/** What an order is carried out with. `fleet` is inside the order's transaction. */
export interface Order extends Needs<'fleet' | 'fleetPolicy' | 'policy' | 'redact'> {
  envelope: Pick<Envelope, 'key' | 'place'>;
  by: Requester;
  repositories: Repository[];
}

/** What an order did, and what must follow. It goes in the audit log, so it holds nobody's text. */
export interface Receipt {
  result: string;
  task?: number;
  /** Tasks whose workflows must now be started, stopped or woken. */
  start?: number;
  stop?: number;
  wake?: number;
}

/** An agent of the fleet, or an ordinary task that is running. */
export async function anyAgentNamed(fleet: FleetStore, typed: string): Promise<Vitals> {
  const name = plainName(typed);
  const agent = await fleet.agents.named(name);
  const [found] = await fleet.roll.of([agent?.task ?? numberNamed(name) ?? 0]);
  if (found && (agent || (!found.agent && found.task.state === 'running'))) return found;
  throw new Refused(`No agent is called ${name.slice(0, 100)}.`);
}

export async function agentNamed(
  fleet: FleetStore,
  typed: string,
): Promise<Vitals & { agent: FleetAgent }> {
  const { agent, ...vitals } = await anyAgentNamed(fleet, typed);
  if (agent) return { ...vitals, agent };
  throw new Refused(
    `${plainName(typed)} works on task #${vitals.task.number}, outside the fleet. It can only be sent a message, or killed.`,
  );
}

export function repositoryNamed({ repositories }: Order, name: string): Repository {
  const repository = findRepository(repositories, name);
  if (repository) return repository;
  throw new Refused(`No repository called ${name.slice(0, 100)} is open to tasks.`);
}
