import type { UpkeepActivities } from '@rookery/activities';
import { proxyActivities } from '@temporalio/workflow';
import { outsideCall } from './activity-options';

const { pruneOldKeys, rotateLinkedTokens } = proxyActivities<UpkeepActivities>(
  outsideCall('6 hours'),
);

/** Runs daily, on a Schedule. */
export async function upkeep(): Promise<void> {
  await pruneOldKeys();
  await rotateLinkedTokens();
}
