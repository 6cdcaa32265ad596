import { claim, healthOf, holdersOf, isBehindOn, memberOf, nameOf } from '@rookery/rules';
import type { CodingTask } from '@rookery/schemas';
import { type Needs, standingOf } from './dependencies';

export interface ClaimOutcome {
  /** Who is in the way. If anyone is, the agent now waits for the files. */
  heldBy: string[];
  /** Whether any of those is suspended, and so will not let go by itself. */
  isHeldUp: boolean;
  /** Whether its copy of any of them is out of date. */
  isBehind: boolean;
  mustYield: boolean;
}

export async function claimFiles(
  dependencies: Needs<'fleet' | 'fleetPolicy' | 'policy'>,
  task: CodingTask,
  paths: string[],
): Promise<ClaimOutcome> {
  const { fleet, fleetPolicy, policy } = dependencies;
  const { number, repository } = task;
  const { crew: before } = await standingOf(dependencies, task);
  const rivals = holdersOf(before, number, paths).map((holder) => holder.task);
  const dead = (rivals.length > 0 ? await fleet.roll.of(rivals) : [])
    .filter((each) => (healthOf(each, { fleet: fleetPolicy, coding: policy }) ?? 'dead') === 'dead')
    .map((each) => each.task.number);

  const crew =
    (await fleet.crews.update(repository, (now) =>
      memberOf(now, number) ? claim(now, number, paths, dead) : now,
    )) ?? before;
  const inTheWay = holdersOf(crew, number, paths).map((holder) => holder.task);
  const holders = inTheWay.length > 0 ? await fleet.roll.of(inTheWay) : [];
  return {
    heldBy: holders.map(nameOf),
    isHeldUp: holders.some(({ agent }) => agent?.suspended),
    isBehind: isBehindOn(crew, number, paths),
    mustYield: memberOf(crew, number)?.mustYield ?? false,
  };
}
