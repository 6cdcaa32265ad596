import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { runCli, toolEnvironment } from '../support/build';
import { meetingRoom } from '../support/journeys';

export const FILE = 'journey/journey.yaml';

/** Gives copies of the sample app with some files replaced, far from any node_modules. */
export function useProjects() {
  let scratch: string;
  beforeAll(async () => void (scratch = await mkdtemp(join(tmpdir(), 'rookery-test-'))));
  afterAll(() => rm(scratch, { recursive: true, force: true }));

  return async (files: Record<string, string | Buffer> = {}, env = {}) => {
    const cwd = await mkdtemp(join(scratch, 'project '));
    for (const [path, text] of Object.entries({ ...meetingRoom, ...files })) {
      await mkdir(dirname(join(cwd, path)), { recursive: true });
      await writeFile(join(cwd, path), text);
    }
    const journey = (...args: string[]) =>
      runCli(['journey', ...args], { cwd, env: { ...toolEnvironment, ...env } });
    return { cwd, journey };
  };
}
