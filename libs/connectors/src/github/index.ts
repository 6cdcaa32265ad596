export type { GitHubOptions } from './api';
export { readGitHubEvent } from './events';
export { GitHub } from './github';
export type { PullRequest } from './pulls';
export { MAX_BODY_LENGTH } from './text';
export { GitHubReceiver } from './receiver';
export { verifyGitHub } from './verify';
