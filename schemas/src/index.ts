export type * from './chat/command';
export * from './chat/events';
