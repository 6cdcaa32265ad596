export { plainTextOf } from './encoding';
export * from './iteration-log';
export * from './library';
export { applyMarks, readMarks } from './marks';
export * from './memory';
export {
  branchFor,
  completedName,
  folderOf,
  isInPlanFolder,
  memoryFile,
  MESSAGE_FILE,
  needsOwnBranch,
  PLAN_FOLDERS,
} from './names';
export * from './orders';
export { findTask, isFinished, problemText } from './parse';
export * from './prompts';
export * from './reports';
