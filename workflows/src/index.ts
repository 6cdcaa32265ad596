// A function's name is its workflow type, and so a promise to every run that is still open.
export { chatCommand } from './chat/chat-command';
export { clickSignal } from './chat/signals';
export { membershipLateClick } from './membership/late-click';
export { membershipRequest } from './membership/membership-request';
export { upkeep } from './upkeep';
export { codingTask } from './coding/coding-task';
export { stopSignal } from './coding/conduct';
export { codingReview } from './coding/commands';
export { planIteration } from './plans/plan-iteration';
export { planRun, stopAfterTaskSignal } from './plans/plan-run';
export { fleetAgent } from './fleet/fleet-agent';
export { fleetAnswer } from './fleet/commands';
export { analyticsCycle } from './analytics/cycle';
export { analyticsFeedback } from './analytics/feedback';
export { analyticsReport } from './analytics/report';
export { scheduledJourney } from './journeys/scheduled-journey';
export { consoleOrder } from './console-order';
export { membershipStanding } from './membership/standing';
