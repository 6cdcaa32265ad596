// Imports nothing, so that the command line can list these before it has loaded anything else.

export const AGENT_NAMES = ['built-in', 'claude', 'opencode'] as const;

export type AgentName = (typeof AGENT_NAMES)[number];
export type ProgramName = Exclude<AgentName, 'built-in'>;
