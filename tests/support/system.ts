import { eventually, Stack, type StackOptions } from '@rookery/cli/stack';
import { createTemporalClient, databaseUrlOf, Keyring } from '@rookery/runtime';
import type { ApiClient } from '@rookery/schemas/api';
import { cast } from '@rookery/simulator';
import type { Client } from '@temporalio/client';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { distDir, TEST_KEY } from './build';
import { recordHistory } from './histories';

/** Real: the API, a worker, Temporal and PostgreSQL, each a process. Simulated: the outside services. */
export class System {
  stack!: Stack;
  temporal!: Client;
  dataDir!: string;
  #people = 0;
  #clients = new Map<string, Promise<ApiClient>>();

  get sim() {
    return this.stack.simulator;
  }

  /** Someone whom no other test knows. */
  newPerson(details = {}) {
    const serial = ++this.#people;
    return this.sim.directory.addPerson({
      name: `Person ${serial}`,
      email: `person${serial}@${cast.domain}`,
      ...details,
    });
  }

  /** The REST API, with a token of this person's. */
  as({ email }: { email: string }) {
    if (!this.#clients.has(email)) this.#clients.set(email, this.stack.clientFor(email));
    return this.#clients.get(email)!;
  }

  /** Waits for a workflow's end, after which nothing more can come of it. */
  async finished(workflowId: string, timeoutMs?: number) {
    const handle = this.temporal.workflow.getHandle(workflowId);
    const run = await eventually(
      `the end of ${workflowId}`,
      async () => {
        await sleep(100);
        const found = await handle.describe().catch(() => undefined);
        return found?.closeTime && found;
      },
      timeoutMs,
    );
    return run;
  }

  /** Waits until every stored event has been dispatched and answered. */
  async answered() {
    await eventually('an empty inbox', async () => {
      return (await this.sql(`SELECT FROM inbox WHERE state = 'waiting'`)).length === 0;
    });
    const rows = await this.sql(
      `SELECT workflow_id FROM inbox WHERE workflow_id LIKE 'chat-%' ORDER BY id DESC LIMIT 5`,
    );
    for (const { workflow_id } of rows) await this.finished(workflow_id);
  }

  /** Keeps this run for the replay test, unless one of that name is kept already. */
  async keepHistory(name: string, workflowId: string, runId?: string) {
    await recordHistory(name, this.temporal.workflow.getHandle(workflowId, runId));
  }

  async sql(text: string, values: unknown[] = []) {
    const client = new pg.Client(databaseUrlOf(this.stack.environment));
    await client.connect();
    try {
      return (await client.query(text, values)).rows;
    } finally {
      await client.end();
    }
  }

  async logs() {
    const read = (name: string) => readFile(join(this.dataDir, name), 'utf8');
    return (await read('api.log')) + (await read('worker.log'));
  }
}

export function useSystem(options: Partial<StackOptions> = {}) {
  const system = new System();
  beforeAll(async () => {
    system.dataDir = await mkdtemp(join(tmpdir(), 'rookery-test-'));
    system.stack = await Stack.start({
      dataDir: system.dataDir,
      distDir,
      ...options,
      ownSettings: {
        ROOKERY_ENCRYPTION_KEYS: TEST_KEY,
        ROOKERY_RATE_LIMIT: '1000000',
        ...options.ownSettings,
      },
    });
    system.temporal = createTemporalClient(
      {
        TEMPORAL_ADDRESS: system.stack.environment.TEMPORAL_ADDRESS!,
        TEMPORAL_NAMESPACE: 'default',
      },
      new Keyring([TEST_KEY]),
    );
  });
  afterAll(async () => {
    await system.temporal?.connection.close();
    await system.stack?.stop();
    await rm(system.dataDir, { recursive: true, force: true });
  });
  return system;
}
