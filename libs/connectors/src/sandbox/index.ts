export { createSandbox } from './create-sandbox';
export type {
  CommandResult,
  Sandbox,
  SandboxOptions,
  SandboxScope,
  SandboxSession,
} from './sandbox';
export { type Machine, machineLost, type Machines, type MachineSpec } from './remote/machines';
export { RemoteSandboxes } from './remote/remote-sandboxes';
