export * from './plain-text';
export * from './platform';
export * from './webhook';
