import { type Policy, policySchema } from '@rookery/schemas';
import { readTextFile } from './text-file';
import { parseYamlFile } from './yaml-file';

export async function loadPolicy(path: string): Promise<Policy> {
  return parsePolicy(await readTextFile(path), path);
}

export function parsePolicy(source: string, fileName: string): Policy {
  return parseYamlFile(source, fileName, policySchema);
}
