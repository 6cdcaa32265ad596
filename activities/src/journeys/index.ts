export * from './reporting';
export * from './scheduled';
