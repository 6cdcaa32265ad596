import {
  AnalyticsSchedule,
  eventually,
  freePort,
  spawnSupervised,
  type Stack,
} from '@rookery/cli/stack';
import { createTemporalClient, Keyring, readSettings } from '@rookery/runtime';
import { Client } from '@temporalio/client';
import { setTimeout as sleep } from 'node:timers/promises';
import { withStack } from '../harness';
import { Organisation } from './organisation';
import { SlackDesk } from './slack-desk';

/** Rookery and the floor program, side by side on one PostgreSQL, one Temporal and one simulator. */
export interface Rig {
  stack: Stack;
  organisation: Organisation;
  desk: SlackDesk;
  floorUrl: string;
  /** Without Rookery's encryption, as the floor program has none. */
  temporal: Client;
  /** Waits until Temporal has written up what was last sent, so that it slows nothing that follows. */
  settled(): Promise<void>;
}

export function withRig<T>(use: (rig: Rig) => Promise<T>): Promise<T> {
  const organisation = new Organisation();
  return withStack({ policy: organisation.policy, durable: true }, async (stack) => {
    const PORT = String(await freePort());
    const floor = ['api', 'worker'].map((role) =>
      spawnSupervised(process.execPath, [`tests/bench/floor/${role}.ts`], {
        name: `The floor's ${role}`,
        env: { ...stack.environment, PORT },
        stopGraceMs: 2000,
      }),
    );
    const settings = readSettings(stack.environment);
    const keyring = new Keyring(settings.ROOKERY_ENCRYPTION_KEYS);
    const { connection } = createTemporalClient(settings, keyring);
    const temporal = new Client({ connection });
    try {
      await Promise.all(floor.map((program) => program.untilReady(/^ready$/)));
      await new AnalyticsSchedule(stack).pause();
      return await use({
        stack,
        organisation,
        temporal,
        desk: new SlackDesk(stack, organisation),
        floorUrl: `http://127.0.0.1:${PORT}`,
        settled: () => untilIdle(temporal),
      });
    } finally {
      await Promise.all([connection.close(), ...floor.map((program) => program.stop())]);
    }
  });
}

/** Listings are written last, by a queue of their own. Only a pending request stays open. */
async function untilIdle(temporal: Client): Promise<void> {
  const busy = `ExecutionStatus = 'Running' AND (RookeryState IS NULL OR RookeryState != 'pending')`;
  const isIdle = async () => {
    await sleep(250);
    return (await temporal.workflow.count(busy)).count === 0;
  };
  await eventually('Temporal to fall idle', isIdle, 600_000);
}
