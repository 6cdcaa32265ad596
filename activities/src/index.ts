export * from './analytics';
export * from './chat/activities';
export { Messenger } from './chat/messenger';
export { People } from './chat/people';
export { Effects } from './effects';
export * from './interceptor';
export * from './membership';
export * from './upkeep';
export * from './coding';
