export { GraphApi } from './api';
export * from './channel-messages';
export * from './directory';
export * from './team-members';
export * from './holders';
