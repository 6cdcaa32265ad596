import { Client, Connection } from '@temporalio/client';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort, isPortFree } from '../ports';
import { findTemporalBinary } from '../temporal-binary/find';
import { serveOnLoopback } from '../test-support/loopback';
import { afterThisTest, scratchDir, stoppedAfterwards } from '../test-support/scratch';
import { startTemporal, type TemporalOptions, type TemporalServer } from './start';

let options: TemporalOptions;

beforeEach(async () => {
  const binary = await findTemporalBinary('cli', { environment: process.env });
  options = { binary, dataDir: scratchDir(), port: await freePort() };
});

const start = async (changes: Partial<TemporalOptions> = {}) =>
  stoppedAfterwards(await startTemporal({ ...options, ...changes }));

async function clientOf({ address }: TemporalServer) {
  const connection = await Connection.connect({ address });
  afterThisTest(() => connection.close());
  return new Client({ connection }).workflow;
}

async function startWorkflow(server: TemporalServer, searchAttributes = {}) {
  const client = await clientOf(server);
  return client.start('waiting', { workflowId: 'waiting', taskQueue: 'idle', searchAttributes });
}

test('takes a workflow with search attributes at once, and serves the UI', async () => {
  const uiPort = await freePort();
  const server = await start({ uiPort, searchAttributes: { Job: 'Keyword' } });

  const workflow = await startWorkflow(server, { Job: ['membership'] });

  expect((await workflow.describe()).searchAttributes.Job).toEqual(['membership']);
  expect((await fetch(server.uiUrl!)).status).toBe(200);
  expect(existsSync(join(options.dataDir, 'temporal.db-wal'))).toBe(true);
  await server.stop();
  expect([await isPortFree(options.port), await isPortFree(uiPort)]).toEqual([true, true]);
});

test.each(['stop', 'kill'] as const)('an open workflow survives %s and restart', async (end) => {
  const first = await start();
  await startWorkflow(first);
  await first[end]();

  const client = await clientOf(await start());

  expect((await client.getHandle('waiting').describe()).status.name).toBe('RUNNING');
});

test('adds a search attribute that an existing database lacks', async () => {
  await (await start({ searchAttributes: { Job: 'Keyword' } })).stop();
  const server = await start({ searchAttributes: { Job: 'Keyword', Request: 'Int' } });

  const workflow = await startWorkflow(server, { Request: [12] });

  expect((await workflow.describe()).searchAttributes.Request).toEqual([12]);
});

test('recovers from a first start that was cut short', async () => {
  writeFileSync(join(options.dataDir, 'temporal.db.initialising'), '');
  writeFileSync(join(options.dataDir, 'temporal.db'), '');

  const workflow = await startWorkflow(await start());

  expect((await workflow.describe()).status.name).toBe('RUNNING');
});

test('says which port is busy', async () => {
  const { port } = await serveOnLoopback();
  await expect(start({ port })).rejects.toThrow(`Temporal cannot listen on 127.0.0.1:${port}`);
  await expect(start({ uiPort: port })).rejects.toThrow('The Temporal UI cannot listen');
});

test('quotes the server when it refuses to start', async () => {
  await expect(start({ searchAttributes: { Job: 'Nonsense' } })).rejects.toThrow(
    /Temporal ended with status 1.*temporal\.log.*Nonsense/s,
  );
});
