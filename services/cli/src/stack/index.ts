export { AnalyticsSchedule } from './analytics-schedule';
export {
  findTemporalBinary,
  freePort,
  spawnSupervised,
  startPostgres,
  startTemporal,
  type Supervised,
} from '../servers';
export { eventually } from './eventually';
export { linkSampleOwner, samplePolicy } from './sample';
export { Stack, type StackOptions } from './stack';
export { ask, idOf, playChat, type Room } from './play-chat';
export { StackSchedule } from './schedule';
