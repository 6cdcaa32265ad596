import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Server } from '../supervised';

const cleanUps: (() => unknown)[] = [];

afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

export function afterThisTest(cleanUp: () => unknown): void {
  cleanUps.push(cleanUp);
}

/** An empty folder that only its owner may enter. */
export function scratchDir(): string {
  const dir = mkdtempSync(join(tmpdir(), 'rookery-test-'));
  afterThisTest(() => rmSync(dir, { recursive: true, force: true, maxRetries: 5 }));
  return dir;
}

export function stoppedAfterwards<S extends Server>(server: S): S {
  afterThisTest(server.stop);
  return server;
}
