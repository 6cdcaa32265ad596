import { Connection } from '@temporalio/client';
import type { Supervised } from '../supervised';

const namespace = 'default';

// The CLI's names for temporal.api.enums.v1.IndexedValueType.
const typeCodes: Readonly<Record<string, number>> = {
  Text: 1,
  Keyword: 2,
  Int: 3,
  Double: 4,
  Bool: 5,
  Datetime: 6,
  KeywordList: 7,
};

/**
 * The CLI's `--search-attribute` acts on a new database only, so an attribute that a later version
 * of Rookery brings is added here. Resolves when every one of them can be used.
 */
export async function ensureSearchAttributes(
  server: Supervised,
  address: string,
  wanted: Readonly<Record<string, string>>,
): Promise<void> {
  const connection = Connection.lazy({ address, channelArgs: { 'grpc.enable_http_proxy': 0 } });
  const { operatorService, workflowService } = connection;
  try {
    const { customAttributes } = await operatorService.listSearchAttributes({ namespace });
    const missing = Object.entries(wanted).filter(([name]) => !(name in customAttributes));
    if (missing.length === 0) return;

    await operatorService.addSearchAttributes({
      namespace,
      searchAttributes: Object.fromEntries(
        missing.map(([name, type]) => [name, typeCodes[type] ?? 0]),
      ),
    });
    // The server caches namespaces; a query is refused until it has seen the new names.
    const query = missing.map(([name]) => `\`${name}\` IS NULL`).join(' AND ');
    await server.untilReady(() =>
      workflowService.countWorkflowExecutions({ namespace, query }).then(() => true),
    );
  } finally {
    await connection.close();
  }
}
