import { createTemporalClient, messageOf } from '@rookery/runtime';
import { prepareNamespace } from '@rookery/worker';
import { withStore } from '../stack/connection';

/** Every process does this as it starts. Done first, a failure stops a release before it begins. */
export function migrate(): Promise<void> {
  return withStore(process.env, async (_store, runtime) => {
    console.log('The database is up to date.');
    const temporal = createTemporalClient(runtime.settings, runtime.keyring);
    try {
      const warning = await prepareNamespace(temporal, runtime);
      console.log(warning ?? "Temporal's search attributes and Schedules are in place.");
    } catch (cause) {
      const reason = messageOf((cause as Error).cause ?? cause);
      throw new Error(`Cannot prepare Temporal at TEMPORAL_ADDRESS: ${runtime.redact(reason)}`, {
        cause,
      });
    } finally {
      await temporal.connection.close();
    }
  });
}
