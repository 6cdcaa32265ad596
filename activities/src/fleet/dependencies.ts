import { ConnectorError } from '@rookery/connectors/errors';
import { memberOf } from '@rookery/rules';
import type { CodingTask, Crew, FleetAgent, FleetPolicy } from '@rookery/schemas';
import type { FleetStore } from '@rookery/store';
import type { CodingDependencies } from '../coding/dependencies';

export interface FleetDependencies extends CodingDependencies {
  fleetPolicy: FleetPolicy;
  fleet: FleetStore;
}

export type Needs<K extends keyof FleetDependencies> = Pick<FleetDependencies, K>;

/** Fails for a task that has been killed, restarted or moved, and whose workflow has yet to hear. */
export async function standingOf(
  { fleet }: Needs<'fleet'>,
  { number, repository }: CodingTask,
): Promise<{ agent: FleetAgent; crew: Crew }> {
  const agent = await fleet.agents.workingAs(number);
  const crew = await fleet.crews.on(repository);
  if (agent && crew && memberOf(crew, number)) return { agent, crew };
  throw new ConnectorError('permanent', `Task #${number} is no longer an agent of the fleet.`);
}
