export { Checkout } from './checkout';
export { Folder } from './folder';
export type { Remote } from './remote';
export type { Revision } from './revision';
export type { Snapshot } from './snapshots';
export { verifyGit } from './verify';
export type { Drafts, Workspace } from './workspace';
export { Workspaces } from './workspaces';
