import { approvals } from './approvals';
import { backlog } from './backlog';
import { coding } from './coding';
import { fleet } from './fleet';
import type { Job } from './job';
import { plans } from './plans';
import { reports } from './reports';

export const JOBS: Job[] = [approvals, coding, reports, plans, backlog, fleet];
