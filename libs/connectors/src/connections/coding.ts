import type { Policy, Settings } from '@rookery/schemas';
import { PlaneTracker } from '../plane';
import type { Check } from './check';

/** The services that coding can do without. One that the policy does not use is not listed. */
export function* codingChecks({ plane }: Settings, { coding }: Policy): Generator<Check> {
  if (!coding) return;
  const { tracker } = coding;
  if (plane && tracker)
    yield { name: 'Plane', probe: () => new PlaneTracker(plane, tracker).verify() };
}
