import type { WorkflowHandle } from '@temporalio/client';
import { historyToJSON } from '@temporalio/common/proto-utils';
import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';

export const historiesDir = join(import.meta.dirname, '../replay/histories');

/** A kept history is never rewritten: it stands for runs that are open in someone's cluster. */
export async function recordHistory(name: string, run: WorkflowHandle) {
  const path = join(historiesDir, `${name}.json`);
  if (existsSync(path)) return;
  if (process.env.CI) throw new Error(`Run the tests locally, and commit the history "${name}".`);
  const history = historyToJSON(await run.fetchHistory()).replaceAll(`@${hostname()}`, '@host');
  await writeFile(
    path,
    `${JSON.stringify({ workflowId: run.workflowId, history: JSON.parse(history) })}\n`,
  );
}
