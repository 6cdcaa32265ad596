import { findTemporalBinary, freePort, startTemporal } from '@rookery/cli/stack';
import { parsePolicy } from '@rookery/runtime';
import { BACKLOG_WORKFLOW_ID } from '@rookery/schemas';
import { prepareNamespace } from '@rookery/worker';
import { Client, Connection } from '@temporalio/client';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { toolEnvironment } from '../support/build';

const policy = parsePolicy(
  JSON.stringify({
    admins: ['ada@co.test'],
    coding: {
      allow: { people: ['ada@co.test'] },
      repositories: [{ name: 'api', github: 'co-test/api', test: 'npm test' }],
    },
    backlog: {},
  }),
  'rookery.yaml',
);
let dataDir: string;
let server: Awaited<ReturnType<typeof startTemporal>>;
let connection: Connection;
let client: Client;

beforeAll(async () => {
  dataDir = await mkdtemp(join(tmpdir(), 'rookery-namespace-'));
  const binary = await findTemporalBinary('cli', { environment: toolEnvironment });
  server = await startTemporal({ binary, dataDir, port: await freePort(), throwAway: true });
  connection = await Connection.connect({ address: server.address });
  client = new Client({ connection });
});
afterAll(async () => {
  await connection?.close();
  await server?.kill();
  await rm(dataDir, { recursive: true, force: true });
});

/** Runs `use` while the call that adds search attributes does something else. */
async function whileAdding<T>(instead: (add: () => Promise<unknown>) => unknown, use: () => T) {
  const { operatorService } = connection;
  const add = operatorService.addSearchAttributes.bind(operatorService);
  Object.assign(operatorService, { addSearchAttributes: (ask) => instead(() => add(ask)) });
  try {
    return await use();
  } finally {
    operatorService.addSearchAttributes = add;
  }
}

// In this order, since the second adds the attributes.
describe('a new namespace, with the backlog on', () => {
  test('only warns where an admin must add the search attributes', async () => {
    const warning = await whileAdding(
      () => Promise.reject(new Error('Request unauthorized.')),
      () => prepareNamespace(client, { policy }, 0),
    );
    expect(warning).toMatch(/Request unauthorized.*needs .*RookeryJob/);
    await expect(client.workflow.getHandle(BACKLOG_WORKFLOW_ID).describe()).rejects.toThrow();
  });

  test('starts the keeper once new attributes have taken effect, as a cluster has them do late', async () => {
    const warning = await whileAdding(
      (add) => setTimeout(add, 1000),
      () => prepareNamespace(client, { policy }),
    );
    expect(warning).toBeUndefined();
    const { status } = await client.workflow.getHandle(BACKLOG_WORKFLOW_ID).describe();
    expect(status.name).toBe('RUNNING');
  });
});
