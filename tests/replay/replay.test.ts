import { createDataConverter, Keyring } from '@rookery/runtime';
import * as workflowNames from '@rookery/workflows';
import { historyFromJSON } from '@temporalio/common/proto-utils';
import { DefaultLogger, Runtime, Worker } from '@temporalio/worker';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { distDir, TEST_KEY } from '../support/build';
import { historiesDir } from '../support/histories';

const recordings = readdirSync(historiesDir).map((name) => ({
  name,
  json: readFileSync(join(historiesDir, name), 'utf8'),
}));

async function replay(texts: string[]) {
  const histories = texts
    .map((json) => JSON.parse(json))
    .map(({ workflowId, history }) => ({ workflowId, history: historyFromJSON(history) }));
  const options = {
    workflowBundle: { codePath: join(distDir, 'workflows.js') },
    dataConverter: createDataConverter(new Keyring([TEST_KEY])),
  };
  return (await Array.fromAsync(Worker.runReplayHistories(options, histories))).map(
    ({ error }) => error,
  );
}

beforeAll(
  () =>
    void Runtime.install({
      logger: new DefaultLogger('ERROR', () => undefined),
      telemetryOptions: { logging: { filter: 'off', forward: {} } },
    }),
);

test('every recorded history replays on the current workflow code', async () => {
  const errors = await replay(recordings.map(({ json }) => json));
  expect(errors).toHaveLength(recordings.length);
  expect(
    errors.flatMap((error, index) =>
      error ? [`${recordings[index].name}: ${error.message}`] : [],
    ),
  ).toEqual([]);
});

test('every workflow has a recorded history', () => {
  const recorded = recordings.map(
    ({ json }) =>
      JSON.parse(json).history.events[0].workflowExecutionStartedEventAttributes.workflowType.name,
  );
  const workflows = Object.entries(workflowNames).flatMap(([name, value]) =>
    typeof value === 'function' ? name : [],
  );
  expect(new Set(recorded)).toEqual(new Set(workflows));
});

test('a history that the code no longer matches is caught', async () => {
  const { json } = recordings.find(({ name }) => name === 'request-timed.json')!;
  const [error] = await replay([json.replace('"applyChange"', '"somethingElse"')]);
  expect(error?.name).toBe('DeterminismViolationError');
});
