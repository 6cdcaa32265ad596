import { approvals } from './approvals';
import { coding } from './coding';
import type { Job } from './job';
import { reports } from './reports';

export const JOBS: Job[] = [approvals, coding, reports];
