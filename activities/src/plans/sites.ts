import type { PlanRun } from '@rookery/schemas';
import { CheckoutSite } from './checkout-site';
import type { PlansDependencies } from './dependencies';
import { RemoteSite } from './remote-site';
import type { Site } from './site';

export async function siteOf(dependencies: PlansDependencies, run: PlanRun): Promise<Site> {
  return run.checkout
    ? CheckoutSite.open(dependencies, run, run.checkout)
    : new RemoteSite(dependencies, run);
}
