import { accessRoutes } from './access';
import { analyticsRoutes } from './analytics';
import { auditRoutes } from './audit';
import { fleetRoutes } from './fleet';
import { journeyRoutes } from './journeys';
import { backlogRoutes } from './backlog';
import { operationRoutes } from './operations';
import { planRoutes } from './plans';
import { requestRoutes } from './requests';
import { taskRoutes } from './tasks';

export const ROUTE_GROUPS = {
  Requests: requestRoutes,
  Tasks: taskRoutes,
  Plans: planRoutes,
  Fleet: fleetRoutes,
  Backlog: backlogRoutes,
  Analytics: analyticsRoutes,
  Journeys: journeyRoutes,
  Audit: auditRoutes,
  Operations: operationRoutes,
  Access: accessRoutes,
};

/** By operation id, which is a promise to generated clients. */
export const routes = {
  ...requestRoutes,
  ...taskRoutes,
  ...planRoutes,
  ...fleetRoutes,
  ...analyticsRoutes,
  ...journeyRoutes,
  ...auditRoutes,
  ...backlogRoutes,
  ...operationRoutes,
  ...accessRoutes,
};
export type Routes = typeof routes;
export type RouteName = keyof Routes;
