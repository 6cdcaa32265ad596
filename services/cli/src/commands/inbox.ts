import { countOf } from '@rookery/rules';
import { loadRuntime } from '@rookery/runtime';
import { openStore } from '@rookery/store';

export async function inbox(options: { retry?: boolean; json?: boolean }): Promise<void> {
  const runtime = await loadRuntime('inbox', process.env);
  const store = await openStore(runtime.settings.DATABASE_URL, runtime);
  try {
    const parked = await store.inbox.listParked();
    const requeued = options.retry ? await store.inbox.requeueParked() : 0;
    if (options.json) return console.log(JSON.stringify({ parked, requeued }, null, 2));

    for (const { workflowId, receivedAt, error } of parked) {
      console.log(`${receivedAt.toISOString()}  ${workflowId}  ${error}`);
    }
    console.log(
      options.retry
        ? `${countOf(requeued, 'event')} back in line.`
        : `${countOf(parked.length, 'event')} parked.`,
    );
  } finally {
    await store.close();
  }
}
