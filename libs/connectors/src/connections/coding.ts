import { type Policy, sandboxesUsed, type Settings, warmCounts } from '@rookery/schemas';
import { DaytonaMachines } from '../daytona';
import { PlaneTracker } from '../plane';
import type { Check } from './check';

/** The services that coding can do without. One that the policy does not use is not listed. */
export function* codingChecks({ plane, daytona }: Settings, { coding }: Policy): Generator<Check> {
  if (!coding) return;
  const { tracker } = coding;
  if (plane && tracker)
    yield { name: 'Plane', probe: () => new PlaneTracker(plane, tracker).verify() };
  if (daytona && sandboxesUsed(coding).includes('daytona'))
    yield { name: 'Daytona', probe: () => new DaytonaMachines(daytona).verify(warmCounts(coding)) };
}
