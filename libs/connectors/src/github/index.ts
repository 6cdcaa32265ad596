export type { GitHubOptions } from './api';
export type { CheckFailure, Checks } from './checks';
export { readGitHubEvent, type ReviewComment } from './events';
export { GitHub } from './github';
export type { NewPull, PullRequest } from './pulls';
export { MAX_BODY_LENGTH } from './text';
export { GitHubReceiver } from './receiver';
export { verifyGitHub } from './verify';
