import type { ChatActivities } from '@rookery/activities';
import { proxyActivities, proxyLocalActivities } from '@temporalio/workflow';
import { localCall, outsideCall, patientCall } from '../activity-options';
import { proxyEagerActivities } from '../eager-activities';

export const { understand } = proxyLocalActivities<ChatActivities>(localCall);
export const { composeHelp, whisper } = proxyActivities<ChatActivities>(outsideCall('7 days', 20));
export const { reply } = proxyEagerActivities<ChatActivities>(patientCall);
