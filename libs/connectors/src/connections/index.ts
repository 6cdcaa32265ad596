import { messageOf, type Redact, type Runtime } from '@rookery/runtime';
import type { Client } from '@temporalio/client';
import type { Check } from './check';
import { serviceChecks } from './services';
import { temporalChecks } from './temporal';

export type { Check };

const DEADLINE_MS = 4000;

export interface Connection {
  name: string;
  state: 'up' | 'down' | 'off';
  detail: string;
}

interface Servers {
  /** Each is absent if it has no address. */
  temporal?: Client;
  database?: { pendingMigrations(): Promise<string[]> };
}

/** Tries each service at once, with the real credentials and by a call that changes nothing. */
export function checkConnections(
  { settings, policy, redact }: Pick<Runtime, 'settings' | 'policy' | 'redact'>,
  { temporal, database }: Servers,
  deadlineMs = DEADLINE_MS,
): Promise<Connection[]> {
  const checks = [
    ...(database ? [{ name: 'PostgreSQL', probe: () => probeDatabase(database) }] : []),
    ...(temporal ? temporalChecks(temporal, policy, deadlineMs) : []),
    ...serviceChecks(settings, policy),
  ];
  return runChecks(checks, redact, deadlineMs);
}

export function runChecks(
  checks: Check[],
  redact: Redact,
  deadlineMs: number,
): Promise<Connection[]> {
  return Promise.all(
    checks.map(async (check): Promise<Connection> => {
      const { name } = check;
      if (!check.probe) return { name, state: 'off', detail: check.whenOff ?? '' };
      try {
        return { name, state: 'up', detail: await inTime(check.probe(), deadlineMs) };
      } catch (error) {
        return { name, state: 'down', detail: redact(messageOf(error)) };
      }
    }),
  );
}

async function probeDatabase(database: NonNullable<Servers['database']>): Promise<string> {
  const { length } = await database.pendingMigrations().catch((error: unknown) => {
    throw new Error(`It does not answer (${messageOf(error)}). Check DATABASE_URL.`);
  });
  if (length === 0) return 'It answers queries, and its schema is current.';
  return `It answers queries. Migrations still to apply: ${length}.`;
}

async function inTime<T>(work: Promise<T>, deadlineMs: number): Promise<T> {
  const late = Promise.withResolvers<never>();
  const error = new Error(`No answer in ${deadlineMs / 1000} s. Check the network path to it.`);
  const timer = setTimeout(late.reject, deadlineMs, error);
  return Promise.race([work, late.promise]).finally(() => clearTimeout(timer));
}
