export * from './accounts';
export * from './layout';
export * from './plain-text';
export * from './platform';
export * from './tokens';
export * from './webhook';
