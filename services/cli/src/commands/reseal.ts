import { countOf } from '@rookery/rules';
import { createTemporalClient, type Runtime } from '@rookery/runtime';
import { chooseDataDir, findRunning, withStore } from '../stack/connection';

export async function reseal(options: { json?: boolean; dataDir?: string }): Promise<void> {
  await withStore(await findRunning(chooseDataDir(options.dataDir)), async (store, runtime) => {
    const key = runtime.keyring.currentKeyId;
    const resealed = await store.reseal();
    const openRuns = await runsUnderOldKeys(runtime);
    if (options.json) return console.log(JSON.stringify({ key, resealed, openRuns }, null, 2));

    const total = Object.values(resealed).reduce((sum, count) => sum + count, 0);
    console.log(`Moved ${countOf(total, 'value')}. The whole database is under the key "${key}".`);
    if (openRuns.length === 0) return console.log('No open run needs an older key.');
    console.log(`Keep the older keys: ${countOf(openRuns.length, 'open run')} began under one.`);
    for (const id of openRuns.slice(0, 20)) console.log(`  ${id}`);
  });
}

/** A history cannot be rewritten. One that begins under the current key has no other in it. */
async function runsUnderOldKeys({ settings, keyring }: Runtime): Promise<string[]> {
  const temporal = createTemporalClient(settings, keyring);
  const { currentPrefix } = keyring;
  const found: string[] = [];
  try {
    for await (const { workflowId, runId } of temporal.workflow.list({
      query: "ExecutionStatus = 'Running'",
    })) {
      const { history } = await temporal.workflowService.getWorkflowExecutionHistory({
        namespace: settings.TEMPORAL_NAMESPACE,
        execution: { workflowId, runId },
        maximumPageSize: 1,
      });
      const [input] =
        history?.events?.[0]?.workflowExecutionStartedEventAttributes?.input?.payloads ?? [];
      // A scheduled run has no input to tell by.
      if (!input?.data || !currentPrefix.equals(input.data.subarray(0, currentPrefix.length)))
        found.push(workflowId);
    }
    return found;
  } finally {
    await temporal.connection.close();
  }
}
