import type { CheckResult, CheckRun, CodingTask, Repository } from '@rookery/schemas';

const repository: Repository = {
  name: 'api',
  github: 'co-test/api',
  test: 'npm test',
  aliases: [],
  channels: [],
  allowHosts: [],
  readPaths: [],
  env: {},
};

export function aTask(details: Partial<CodingTask> = {}): CodingTask {
  return {
    number: 7,
    threadKey: 'thread',
    version: 1,
    createdAt: 0,
    text: 'fix the login bug',
    requester: { name: 'Rita' },
    repository,
    state: 'running',
    steps: [],
    checks: [],
    concerns: [],
    pushed: { commit: 'c', tree: 't' },
    ...details,
  };
}

export function passing(name: string): CheckResult {
  return { name, command: `npm run ${name}`, passed: true, output: '' };
}

export function failing(name: string, output = 'it broke'): CheckResult {
  return { ...passing(name), passed: false, output };
}

export function aRun(stage: CheckRun['stage'], ...results: CheckResult[]): CheckRun {
  return { key: stage, stage, results };
}
