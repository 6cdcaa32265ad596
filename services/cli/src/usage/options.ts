import { AGENT_NAMES } from '@rookery/schemas/agent-names';
import { InvalidArgumentError, Option } from 'commander';

export const json = (): Option => new Option('--json', 'print one JSON document and nothing else');
export const agent = (): Option =>
  new Option('--agent <name>', 'the coding agent; a program must be on the PATH').choices(
    AGENT_NAMES,
  );
export const config = (): Option =>
  new Option('--config <file>', 'the policy file (default: ./rookery.yaml, if there is one)');
export const dataDir = (): Option =>
  new Option(
    '--data-dir <folder>',
    "the local stack's data (default: ./.rookery-data if it exists)",
  );

export function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError('A port is a number from 1 to 65535.');
}

export function parseNumber(text: string): number {
  if (/^#?\d{1,9}$/.test(text)) return Number(text.replace('#', ''));
  throw new InvalidArgumentError('Give a number, such as 12.');
}
