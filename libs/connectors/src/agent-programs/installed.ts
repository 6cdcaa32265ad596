import type { ProgramName } from '@rookery/schemas';
import { realpathSync } from 'node:fs';
import { ConnectorError } from '../errors';
import { findProgram } from '../sandbox/paths';
import { claudeCode } from './claude-code';
import { openCode } from './opencode';
import type { AgentProgram } from './program';

export const AGENT_PROGRAMS: Record<ProgramName, AgentProgram> = {
  claude: claudeCode,
  opencode: openCode,
};

export interface InstalledProgram extends AgentProgram {
  file: string;
  has(name: string): boolean;
}

/** Only looks: nothing is run. */
export function findAgentProgram(name: ProgramName, path: string): InstalledProgram {
  const program = AGENT_PROGRAMS[name];
  const { title, executable, release } = program;
  const found = findProgram(executable, path);
  if (found) {
    const has = (other: string): boolean => findProgram(other, path) !== undefined;
    return { ...program, file: realpathSync(found), has };
  }
  throw new ConnectorError(
    'operator',
    `${title} is not installed: there is no "${executable}" on the PATH. "npm install --global ${release}" gets it.`,
  );
}
