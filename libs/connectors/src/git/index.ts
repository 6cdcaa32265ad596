export type { FileChange } from './changes';
export type { Branches, PushOutcome } from './refs';
export type { Remote } from './remote';
export type { Snapshot } from './snapshots';
export { verifyGit } from './verify';
export type { CommitDetails, Workspace } from './workspace';
export { Workspaces, type WorkspacesOptions } from './workspaces';
