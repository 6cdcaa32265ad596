import { messageOf } from '@rookery/runtime';
import { SEARCH_ATTRIBUTES } from '@rookery/schemas';
import type { Client, Connection } from '@temporalio/client';
import proto from '@temporalio/proto';
import { setTimeout as sleep } from 'node:timers/promises';

const { IndexedValueType } = proto.temporal.api.enums.v1;
const INDEXED_AS = {
  Keyword: IndexedValueType.INDEXED_VALUE_TYPE_KEYWORD,
  Int: IndexedValueType.INDEXED_VALUE_TYPE_INT,
};

export async function addSearchAttributes({
  connection,
  options: { namespace },
}: Client): Promise<void> {
  const { operatorService } = connection as Connection;
  const { customAttributes } = await operatorService.listSearchAttributes({ namespace });
  const missing = Object.entries(SEARCH_ATTRIBUTES).filter(([name]) => !(name in customAttributes));
  if (missing.length === 0) return;
  const searchAttributes = Object.fromEntries(
    missing.map(([name, type]) => [name, INDEXED_AS[type]]),
  );
  await operatorService.addSearchAttributes({ namespace, searchAttributes });
}

/** A cluster's services cache the namespace, and each refuses a new attribute for some seconds. */
export async function onceSearchable(
  start: () => Promise<void>,
  patienceMs: number,
): Promise<void> {
  const deadline = Date.now() + patienceMs;
  for (;;) {
    try {
      return await start();
    } catch (error) {
      if (!lacksSearchAttribute(error) || Date.now() >= deadline) throw error;
      await sleep(500);
    }
  }
}

/** The status is only INVALID_ARGUMENT, and the words differ between visibility stores. */
export function lacksSearchAttribute(error: unknown): boolean {
  return /search attribute/i.test(messageOf((error as Error).cause ?? error));
}
