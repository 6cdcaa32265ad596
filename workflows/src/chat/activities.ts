import type { ChatActivities } from '@rookery/activities';
import { proxyActivities, proxyLocalActivities } from '@temporalio/workflow';
import { localCall, outsideCall } from '../activity-options';

export const { understand } = proxyLocalActivities<ChatActivities>(localCall);
export const { composeHelp, whisper } = proxyActivities<ChatActivities>(outsideCall('15 minutes'));
export const { reply } = proxyActivities<ChatActivities>(outsideCall('1 day'));
