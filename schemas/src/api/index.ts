// An entry of its own, so that the console does not bundle the settings.
export * from './access';
export * from './audit';
export * from './backlog';
export * from '../backlog/vocabulary';
export * from './client';
export * from './fleet';
export * from './operations';
export * from './plans';
export * from './requests';
export * from './route';
export * from './routes';
export * from './states';
export * from './tasks';
