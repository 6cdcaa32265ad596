import { messageOf, type Runtime } from '@rookery/runtime';
import type { Client } from '@temporalio/client';
import type { Check } from './check';
import { serviceChecks } from './services';
import { temporalChecks } from './temporal';

const DEADLINE_MS = 4000;

export interface Connection {
  name: string;
  state: 'up' | 'down' | 'off';
  detail: string;
}

/** Tries each service at once, with the real credentials and by a call that changes nothing. */
export function checkConnections(
  runtime: Pick<Runtime, 'settings' | 'policy' | 'redact'>,
  { temporal, database }: { temporal: Client; database: { isReachable(): Promise<boolean> } },
): Promise<Connection[]> {
  const postgres: Check = {
    name: 'PostgreSQL',
    async probe() {
      if (await database.isReachable()) return 'It answers queries.';
      throw new Error('It does not answer. Check DATABASE_URL.');
    },
  };
  const checks = [
    postgres,
    ...temporalChecks(temporal, runtime.policy, DEADLINE_MS),
    ...serviceChecks(runtime.settings),
  ];
  return Promise.all(
    checks.map(async (check): Promise<Connection> => {
      const { name } = check;
      if (!check.probe) return { name, state: 'off', detail: check.whenOff ?? '' };
      try {
        return { name, state: 'up', detail: await inTime(check.probe()) };
      } catch (error) {
        return { name, state: 'down', detail: runtime.redact(messageOf(error)) };
      }
    }),
  );
}

async function inTime<T>(work: Promise<T>): Promise<T> {
  const late = Promise.withResolvers<never>();
  const error = new Error(`No answer in ${DEADLINE_MS / 1000} s. Check the network path to it.`);
  const timer = setTimeout(late.reject, DEADLINE_MS, error);
  return Promise.race([work, late.promise]).finally(() => clearTimeout(timer));
}
