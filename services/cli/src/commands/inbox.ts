import { countOf } from '@rookery/rules';
import { chooseDataDir, findRunning, withStore } from '../stack/connection';

export async function inbox(options: {
  retry?: boolean;
  json?: boolean;
  dataDir?: string;
}): Promise<void> {
  await withStore(await findRunning(chooseDataDir(options.dataDir)), async (store) => {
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
  });
}
