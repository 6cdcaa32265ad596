export * from './azure-plan';
export * from './github-manifest';
export * from './public-url';
export * from './slack-manifest';
export * from './starter-files';
export * from './teams-package';
