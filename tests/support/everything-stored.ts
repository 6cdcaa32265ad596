import { createDecipheriv } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { TEST_KEY } from './build';
import type { System } from './system';

const [keyId, key] = TEST_KEY.split(':');
const SEALED = Buffer.from([1, keyId!.length, ...Buffer.from(keyId!)]);

/** Reads bytes as someone with the key would. GCM decrypts without knowing what a value was sealed for. */
function reveal(value: unknown): string {
  if (value instanceof Uint8Array) {
    const bytes = Buffer.from(value);
    if (!bytes.subarray(0, SEALED.length).equals(SEALED)) return bytes.toString();
    const body = bytes.subarray(SEALED.length);
    const decipher = createDecipheriv(
      'aes-256-gcm',
      Buffer.from(key!, 'base64'),
      body.subarray(0, 12),
    );
    return decipher.update(body.subarray(12, -16)).toString();
  }
  if (value instanceof Date) return String(value.getTime());
  return typeof value === 'object' && value
    ? Object.entries(value).flat().map(reveal).join(' ')
    : String(value);
}

/** Every table, every Temporal history and every log, decrypted. */
export async function everythingStored(system: System) {
  const postgres = [];
  for (const { tablename } of await system.sql(
    `SELECT tablename FROM pg_tables WHERE schemaname = 'public'`,
  )) {
    postgres.push(reveal(await system.sql(`TABLE "${tablename}"`)));
  }
  const temporal = [];
  for await (const { workflowId, runId } of system.temporal.workflow.list()) {
    temporal.push(
      workflowId,
      reveal(await system.temporal.workflow.getHandle(workflowId, runId).fetchHistory()),
    );
  }
  const logs = [];
  for (const name of await readdir(system.dataDir)) {
    if (name.endsWith('.log')) logs.push(await readFile(join(system.dataDir, name), 'utf8'));
  }
  return { postgres: postgres.join('\n'), temporal: temporal.join('\n'), logs: logs.join('\n') };
}
