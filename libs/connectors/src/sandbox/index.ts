export { createSandbox } from './create-sandbox';
export type {
  CommandResult,
  RunOptions,
  Sandbox,
  SandboxOptions,
  SandboxScope,
  SandboxSession,
} from './sandbox';
