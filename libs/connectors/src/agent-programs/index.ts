export { AGENT_PROGRAMS, findAgentProgram, type InstalledProgram } from './installed';
export { ProgramRun } from './program-run';
export { tryAgentProgram } from './trial';
export type { Outfit, ToolAnswer } from './wire';
